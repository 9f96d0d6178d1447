using HydroDaemon.Web.Api.Descriptions;
using HydroDaemon.Web.Api.Monitoring;
using HydroDaemon.Web.Api.Security;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace HydroDaemon.Web.Api;

/// <summary>Composes the HTTP server: its settings, its middleware and the routes for programs.</summary>
internal static class HttpApi
{
    /// <summary>Adds the server and what its routes need. The <see cref="WebOptions"/> are the configuration's root keys.</summary>
    public static void AddHttpApi(this WebApplicationBuilder builder)
    {
        var services = builder.Services;
        services.AddOptions<WebOptions>().Bind(builder.Configuration).ValidateOnStart();
        services.AddSingleton<IValidateOptions<WebOptions>, WebOptionsValidator>();

        builder.WebHost.UseKestrel();
        services.AddOptions<KestrelServerOptions>().Configure<IOptions<WebOptions>>(UseCertificate);
        services.AddSingleton<PublicAddress>();
        services.AddRoutingCore();
        services.AddTokenAccess();

        services.AddSingleton<CaseLookup>();
        services.AddReadinessChecks();
        services.AddPrometheusMetrics();
        services.AddOpenApiDescription();
    }

    /// <summary>Sets the addresses, adds the middleware, which also guards the page, and maps the routes.</summary>
    public static void MapHttpApi(this WebApplication app)
    {
        foreach (var url in app.Services.GetRequiredService<IOptions<WebOptions>>().Value.ListUrls())
        {
            app.Urls.Add(url);
        }

        app.UsePathBase(app.Services.GetRequiredService<PublicAddress>().Prefix);
        app.UseRouting();
        app.UseMiddleware<ErrorMiddleware>();
        app.UseMiddleware<CrossSiteMiddleware>();
        app.UseAuthentication();
        app.UseAuthorization();

        var routes = app.MapGroup("").WithGroupName(OpenApiDescription.DocumentName);
        MessageEndpoints.MapRoutes(routes);
        ImportEndpoints.MapRoutes(routes);
        CaseEndpoints.MapRoutes(routes);
        DocumentEndpoints.MapRoutes(routes);
        QuestionEndpoints.MapRoutes(routes);
        HealthEndpoints.MapRoutes(routes);
        MetricsEndpoints.MapRoutes(routes);
        DescriptionEndpoints.MapRoutes(routes);
    }

    // The options are read when Kestrel binds. Building the host must not read them, since wrong ones would throw.
    private static void UseCertificate(KestrelServerOptions kestrel, IOptions<WebOptions> options) =>
        kestrel.ConfigureHttpsDefaults(https => https.ServerCertificate = ServerCertificate.Load(options.Value));

    private static void AddTokenAccess(this IServiceCollection services)
    {
        services.AddSingleton<AccessTokens>();
        services.AddTransient<TokenAuthenticationHandler>();

        // AddAuthentication would bring data protection, which writes keys into the home folder. Tokens need none.
        services.AddAuthenticationCore(options =>
            options.AddScheme<TokenAuthenticationHandler>(TokenAuthenticationHandler.SchemeName, displayName: null)
        );
        services.AddAuthorization(AccessPolicies.Configure);
    }
}
