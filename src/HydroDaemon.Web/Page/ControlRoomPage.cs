using System.Text.Encodings.Web;
using System.Text.Unicode;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Web.Api;
using HydroDaemon.Web.Api.Security;
using HydroDaemon.Web.Components;
using HydroDaemon.Web.Page.Forms;
using HydroDaemon.Web.Page.Layout;
using HydroDaemon.Web.Page.Rendering;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace HydroDaemon.Web.Page;

/// <summary>The services and routes of the control-room page. The routes are for browsers, not for programs.</summary>
internal static class ControlRoomPage
{
    /// <param name="notice">A text that stands at the top of every view.</param>
    public static void AddControlRoomPage(this IServiceCollection services, string notice = "")
    {
        services.Configure<PageOptions>(options => options.Notice = notice);
        services.AddSingleton<PageStateReader>();
        services.AddSingleton<PageRenderer>();

        // The default encoder would write every letter outside ASCII, as in "hm³", as a character reference.
        services.AddSingleton(_ => HtmlEncoder.Create(UnicodeRanges.All));
    }

    public static void MapControlRoomPage(this WebApplication app)
    {
        var page = app.MapGroup("").ExcludeFromDescription();
        foreach (var view in ViewDefinition.All)
        {
            page.MapGet(view.RoutePattern, context => GetRenderer(context).WriteViewAsync(view, context));
        }

        page.MapGet("/page/pulse", context => GetRenderer(context).WritePulseAsync(context));
        page.MapPost($"{PagePaths.Send}/{{type}}", SubmitFormAsync);

        MapAsset(page, "page.css", "text/css; charset=utf-8", () => ReportStylesheet.Text + ReadAsset("page.css"));
        MapAsset(page, "page.js", "text/javascript; charset=utf-8", () => ReadAsset("page.js"));
        MapAsset(page, "icon.svg", "image/svg+xml", () => ReadAsset("icon.svg"));
    }

    private static PageRenderer GetRenderer(HttpContext context) =>
        context.RequestServices.GetRequiredService<PageRenderer>();

    private static async Task<IResult> SubmitFormAsync(
        string type,
        HttpRequest request,
        CaseLookup cases,
        MessageIngestor ingestor,
        CancellationToken cancellation
    )
    {
        if (request.RefuseUnlessMaySend(type) is { } refusal)
        {
            return refusal;
        }

        var message = await FormMessage.ReadAsync(request, cases, cancellation);
        var receipt = await ingestor.SubmitAsync(type, message, request.GetTokenName(), cancellation);
        return JsonResults.Create(StatusCodes.Status200OK, receipt);
    }

    private static void MapAsset(IEndpointRouteBuilder page, string fileName, string contentType, Func<string> read) =>
        page.MapGet($"/page/{fileName}", context => Results.Text(read(), contentType).ExecuteAsync(context));

    private static string ReadAsset(string fileName) =>
        EmbeddedFiles.ReadText(typeof(ControlRoomPage).Assembly, fileName);
}
