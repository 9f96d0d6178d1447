using System.Net.Sockets;
using HydroDaemon.Commands.Options;
using HydroDaemon.Planning;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Web.Api;
using HydroDaemon.Web.Page;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Options;
using NodaTime;
using Serilog.Events;

namespace HydroDaemon.Commands.Composition;

/// <summary>The composition root. All hosts share the daemon's services, and differ in clock, store and transports.</summary>
internal static class DaemonHost
{
    /// <summary>The daemon of <c>run</c>: the real clock, the configured database, the bus and HTTP.</summary>
    /// <remarks><see cref="RunCommand"/> takes the lock and installs the cases before it starts this host.</remarks>
    public static WebApplication Build(IConfiguration settings, Terminal terminal)
    {
        // The terminal is given the passwords, so that it can hide them from the log.
        var broker = settings.GetBroker(terminal);
        var postgres = settings.GetPostgres(terminal);

        var builder = CreateWebBuilder(settings);
        builder.AddTracingExporter();

        var services = builder.Services;
        services.AddDaemonOptions(settings, postgres);
        services.AddTerminalLog(terminal, LogEventLevel.Information, settings.GetSetting(Settings.Log));
        services.AddDaemon();
        services.AddRealTime();
        services.AddSingleton(provider => provider.GetOptions<StorageOptions>().OpenDatabase());
        services.AddSingleton<DaemonLock>();
        services.AddMessaging(broker);
        services.AddReplanScheduling(settings.GetWorkers(), postgres);
        services.AddHousekeeping();
        services.AddWatchdogs(broker);
        services.AddControlRoomPage();
        services.AddSystemdNotifications();
        return BuildWebApplication(builder, terminal);
    }

    /// <summary>The daemon of <c>replay</c> and <c>demo</c>: a virtual clock and a temporary database.</summary>
    public static ServiceProvider BuildSimulation(Instant start, int? threads, Terminal terminal)
    {
        var services = new ServiceCollection();
        services.AddSimulation(start, terminal);
        services.Configure<PlanningOptions>(options => options.Threads = threads);
        return services.BuildServiceProvider();
    }

    /// <summary>The daemon of <c>demo --serve</c>: a simulation with HTTP, whose clock runs once the host has started.</summary>
    public static WebApplication BuildServedSimulation(Instant start, IConfiguration settings, Terminal terminal)
    {
        var builder = CreateWebBuilder(settings);
        builder.Services.AddSimulation(start, terminal);
        builder.Services.AddHostedService<VirtualClockRunner>();
        builder.Services.AddControlRoomPage(notice: "Synthetic data, simulated time");
        return BuildWebApplication(builder, terminal);
    }

    /// <summary>The services for a command that works on a daemon's database. The caller disposes of both.</summary>
    public static ServiceProvider BuildForDatabase(Database database)
    {
        var services = new ServiceCollection();
        services.AddDaemon();
        services.AddRealTime();
        services.AddSingleton(database);
        services.Configure<PlanningOptions>(options => options.QuestionThreads = Environment.ProcessorCount);
        return services.BuildServiceProvider();
    }

    public static async Task StartListeningAsync(this WebApplication app, CancellationToken cancellation)
    {
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception exception) when (exception is IOException or SocketException)
        {
            throw new IOException($"{exception.Message.TrimEnd('.')}. Name another address with --urls.", exception);
        }
    }

    private static void AddSimulation(this IServiceCollection services, Instant start, Terminal terminal)
    {
        services.AddTerminalLog(terminal, LogEventLevel.Error, format: null);
        services.AddDaemon();
        services.AddVirtualTime(start);
        services.AddTemporaryDatabase();
    }

    // The package's own AddSystemd asks whether the parent process is systemd, which it is not behind a wrapper.
    private static void AddSystemdNotifications(this IServiceCollection services)
    {
        if (OperatingSystem.IsLinux() && !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NOTIFY_SOCKET")))
        {
            services.AddSingleton<ISystemdNotifier, SystemdNotifier>();
            services.AddSingleton<IHostLifetime, SystemdLifetime>();
        }
    }

    // The builder is empty, so that no appsettings.json or ASPNETCORE_ variable changes where the daemon listens.
    private static WebApplicationBuilder CreateWebBuilder(IConfiguration settings)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Configuration.AddConfiguration(settings);
        builder.AddHttpApi();
        return builder;
    }

    private static WebApplication BuildWebApplication(WebApplicationBuilder builder, Terminal terminal)
    {
        var app = builder.Build();
        ValidateOptions(app.Services);
        terminal.HideSecrets(app.Services.GetOptions<WebOptions>().ListAllTokens());
        app.MapHttpApi();
        app.MapControlRoomPage();
        return app;
    }

    // The host would do this when it starts, but by then the database has been opened and the cases are stored.
    private static void ValidateOptions(IServiceProvider services)
    {
        try
        {
            services.GetService<IStartupValidator>()?.Validate();
        }
        catch (OptionsValidationException exception)
        {
            throw new InputException(exception.Failures.First());
        }
    }

    private static T GetOptions<T>(this IServiceProvider services)
        where T : class => services.GetRequiredService<IOptions<T>>().Value;
}
