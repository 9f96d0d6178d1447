using System.Security.Cryptography.X509Certificates;
using HydroDaemon.Daemon;
using HydroDaemon.Page;
using HydroDaemon.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Serilog;

namespace HydroDaemon.Commands;

/// <summary>The HTTP server with the routes and the page.</summary>
internal static class WebHost
{
    /// <param name="add">Adds what runs beside it.</param>
    public static WebApplication Build(
        Station station,
        Access access,
        X509Certificate2? certificate,
        Action<IServiceCollection> add,
        Func<IServiceProvider, bool> isConnected,
        string notice = ""
    )
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrel(kestrel =>
                kestrel.ConfigureHttpsDefaults(https => https.ServerCertificate = certificate)
            )
            .UseUrls(access.Urls);
        builder.Services.AddRoutingCore().AddSerilog(station.Log).AddSingleton(station);
        Metrics.AddTo(builder.Services);
        add(builder.Services);
        var app = builder.Build();
        new Api(station, () => isConnected(app.Services)).Map(app, access);
        new PageRoutes(station, needsToken: !access.IsOpen, notice).Map(app);
        return app;
    }

    public static async Task Start(WebApplication app, CancellationToken cancellation)
    {
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            throw new IOException($"{error.Message.TrimEnd('.')}. Name another address with --urls.", error);
        }
    }
}
