using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Questions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace HydroDaemon.Web.Api;

internal static class HttpApi
{
    /// <summary>Adds the HTTP server and what its routes need. Wrong settings are refused here, before anything is stored.</summary>
    public static void AddHttpApi(this WebApplicationBuilder builder)
    {
        var options = builder.Configuration.Get<WebOptions>() ?? new WebOptions();
        var access = new Access(options.Urls, options.ReadToken, options.WriteToken);
        var certificate = LoadCertificate(options, access);
        builder
            .WebHost.UseKestrel(kestrel =>
                kestrel.ConfigureHttpsDefaults(https => https.ServerCertificate = certificate)
            )
            .UseUrls(access.Urls);
        builder.Services.AddRoutingCore().AddSingleton(access).AddSingleton<Metrics>().AddSingleton<CaseLookup>();
        builder.Services.AddSingleton<WhatIfPlanner>();
        builder.Services.Configure<WebOptions>(builder.Configuration);
        Metrics.AddTo(builder.Services);
    }

    public static void MapHttpApi(this WebApplication app)
    {
        app.Services.GetRequiredService<Metrics>();
        var api = new ApiRoutes(app.Services.GetRequiredService<Station>(), () =>
            app.Services.GetService<MessageBus>()?.IsConnected ?? true
        );
        api.Map(app, app.Services.GetRequiredService<Access>());
    }

    private static X509Certificate2? LoadCertificate(WebOptions options, Access access)
    {
        if (!Array.Exists(access.Urls, url => url.StartsWith("https", StringComparison.OrdinalIgnoreCase)))
        {
            return null;
        }

        var path = options.TlsCertificate
            ?? throw new InputException("an https address needs --tls-certificate, and --tls-key if that is apart.");
        try
        {
            return X509Certificate2.CreateFromPem(TextFile.Read(path), TextFile.Read(options.TlsKey ?? path));
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"{path}: this is not a PEM certificate with its unencrypted key. {error.Message}"
            );
        }
    }
}
