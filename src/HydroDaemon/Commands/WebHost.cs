using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Questions;
using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Api;
using HydroDaemon.Web.Page;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Serilog;

namespace HydroDaemon.Commands;

/// <summary>The HTTP server with the routes and the page.</summary>
internal static class WebHost
{
    public static WebApplicationBuilder CreateBuilder(Settings settings)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        Option<string>[] options =
        [
            Settings.Urls,
            Settings.ReadToken,
            Settings.WriteToken,
            Settings.TlsCertificate,
            Settings.TlsKey,
        ];
        builder.Configuration.AddInMemoryCollection(
            options
                .Where(option => settings[option] is not null)
                .ToDictionary(option => option.Name.Replace("-", ""), option => settings[option])
        );
        builder.AddHttpApi();
        return builder;
    }

    public static WebApplication Build(
        WebApplicationBuilder builder,
        Station station,
        Action<IServiceCollection> add,
        string notice = ""
    )
    {
        builder
            .Services.AddSerilog(station.Log)
            .AddSingleton(station)
            .AddSingleton(station.Clock)
            .AddSingleton(station.Database)
            .AddSingleton(station.Plans)
            .AddSingleton(station.Bids)
            .AddSingleton(station.Outbox)
            .AddSingleton(station.Refused)
            .AddSingleton(station.Follower)
            .AddSingleton(station.Importer)
            .AddSingleton(station.Intake)
            .AddSingleton(station.SideWork)
            .AddSingleton<Journal>()
            .AddSingleton<HistoryStore>()
            .AddSingleton<PlanArchive>()
            .AddSingleton<PlanChangeExplainer>();
        builder.Services.AddControlRoomPage(notice);
        add(builder.Services);
        var app = builder.Build();
        app.MapHttpApi();
        app.MapControlRoomPage();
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
