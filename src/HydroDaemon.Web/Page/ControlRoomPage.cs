using HydroDaemon.Service.Hosting;
using HydroDaemon.Web.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace HydroDaemon.Web.Page;

internal static class ControlRoomPage
{
    /// <param name="notice">A text that stands at the top of every view.</param>
    public static void AddControlRoomPage(this IServiceCollection services, string notice = "") =>
        services.AddSingleton(provider => new PageRoutes(
            provider.GetRequiredService<Station>(),
            !provider.GetRequiredService<Access>().IsOpen,
            notice
        ));

    public static void MapControlRoomPage(this WebApplication app) =>
        app.Services.GetRequiredService<PageRoutes>().Map(app);
}
