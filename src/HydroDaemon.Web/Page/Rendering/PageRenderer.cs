using HydroDaemon.Planning;
using HydroDaemon.Web.Api;
using HydroDaemon.Web.Page.Layout;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace HydroDaemon.Web.Page.Rendering;

/// <summary>Answers the page's requests with rendered components.</summary>
/// <remarks>
/// Blazor's own endpoints would bring in antiforgery and data protection, which writes keys to the disk.
/// <see cref="HtmlRenderer"/> needs neither.
/// </remarks>
internal sealed class PageRenderer(PageStateReader stateReader, IOptions<PageOptions> options, ILoggerFactory loggers)
{
    private const string ContentSecurityPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    /// <summary>Answers with a view inside the layout, or with the reason why it cannot be shown.</summary>
    public async Task WriteViewAsync(ViewDefinition view, HttpContext context)
    {
        // The version is read before the view's data, so that a change in between leads to an update.
        var state = await stateReader.ReadAsync(context.RequestAborted);
        var caseName = context.Request.RouteValues[ViewDefinition.CaseRouteValue] as string;
        var links = Navigation.ListLinks(state.Catalogue, caseName, context.Request.Path.Value);
        var title = caseName is null ? view.Title : $"{caseName}: {view.Title}";
        var version = view.UpdatesItself ? state.Version : "";
        var frame = new PageFrame(title, links, options.Value.Notice, state.Overrides, version);
        var request = new ViewRequest(caseName, context.Request.Query, state.Now, context.RequestAborted);

        string html;
        try
        {
            html = await RenderViewAsync(context, frame, view, request);
        }
        catch (InputException error)
        {
            context.Response.StatusCode = StatusCodes.Status400BadRequest;
            html = await RenderErrorAsync(context, frame, error);
        }
        catch (NotFoundException error)
        {
            context.Response.StatusCode = StatusCodes.Status404NotFound;
            html = await RenderErrorAsync(context, frame, error);
        }

        context.Response.Headers.ContentSecurityPolicy = ContentSecurityPolicy;
        context.Response.Headers.CacheControl = "no-store";
        await Results.Text(html, "text/html; charset=utf-8").ExecuteAsync(context);
    }

    /// <summary>Answers the question that the page's script keeps asking: has anything changed?</summary>
    public async Task WritePulseAsync(HttpContext context)
    {
        var state = await stateReader.ReadAsync(context.RequestAborted);
        var banner = await RenderAsync<OverrideBanner>(
            context,
            new() { [nameof(OverrideBanner.Overrides)] = state.Overrides }
        );
        await JsonResults.Create(StatusCodes.Status200OK, new Pulse(state.Version, banner)).ExecuteAsync(context);
    }

    private Task<string> RenderViewAsync(HttpContext context, PageFrame frame, ViewDefinition view, ViewRequest request)
    {
        var parameters = new Dictionary<string, object?>
        {
            [nameof(ViewPage.Frame)] = frame,
            [nameof(ViewPage.View)] = view.Component,
            [nameof(ViewPage.Request)] = request,
        };
        return RenderAsync<ViewPage>(context, parameters);
    }

    private Task<string> RenderErrorAsync(HttpContext context, PageFrame frame, Exception error)
    {
        var parameters = new Dictionary<string, object?>
        {
            [nameof(ErrorPage.Frame)] = frame,
            [nameof(ErrorPage.Explanation)] = error.Message,
        };
        return RenderAsync<ErrorPage>(context, parameters);
    }

    private async Task<string> RenderAsync<TComponent>(HttpContext context, Dictionary<string, object?> parameters)
        where TComponent : IComponent
    {
        await using var renderer = new HtmlRenderer(context.RequestServices, loggers);
        return await renderer.Dispatcher.InvokeAsync(async () =>
        {
            var root = await renderer.RenderComponentAsync<TComponent>(ParameterView.FromDictionary(parameters));
            return root.ToHtmlString();
        });
    }

    /// <param name="Banner">The overrides in force, as HTML.</param>
    private sealed record Pulse(string Version, string Banner);
}
