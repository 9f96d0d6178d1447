using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Web.Api;
using HydroDaemon.Web.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace HydroDaemon.Web.Page;

/// <summary>The routes of the control-room page. They are for browsers, and no interface for programs.</summary>
internal sealed class PageRoutes(Station station, bool needsToken, string notice)
{
    public const string SendPath = "/page/send";

    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self'; "
        + "base-uri 'none'; frame-ancestors 'none'";

    private readonly Frame frame = new(station, notice);
    private readonly Forms forms = new(needsToken);

    public void Map(WebApplication app)
    {
        var (questions, plans) = (new QuestionViews(station), new PlanView(station));
        View("/", "Overview", _ => new Overview(station).Parts());
        View("/data", "Data", _ => new DataView(station, forms).Parts());
        View("/cases/{name}", "Plan", asked => plans.Latest(asked.Case));
        View("/cases/{name}/overrides", "Overrides", asked =>
            OverridesView.Parts(
                asked.Case,
                frame.OverridesOf(asked.Case.Name),
                forms,
                station.Clock.GetCurrentInstant()
            )
        );
        View("/cases/{name}/bids", "Bids", asked => new BidsView(station, forms).Parts(asked.Case, asked.Values));
        View("/cases/{name}/history", "History", asked =>
            new HistoryView(station, plans).Parts(asked.Case, asked.Values)
        );
        Serve(
            "/cases/{name}/why",
            "Why it changed",
            asked => questions.Why(asked.Case, asked.Values, asked.Context.RequestAborted),
            updates: false
        );
        Serve(
            "/cases/{name}/what-if",
            "What if",
            asked => questions.WhatIf(asked.Case, asked.Values, asked.Context.RequestAborted),
            updates: false
        );

        app.MapGet("/page/pulse", () => JsonResults.Create(200, new Pulse(frame.Version(), frame.Banner())));
        app.MapGet("/page/page.css", () =>
            Results.Text(
                Html.Style + EmbeddedFiles.ReadText(typeof(PageRoutes).Assembly, "page.css"),
                "text/css; charset=utf-8"
            )
        );
        app.MapGet("/page/page.js", () =>
            Results.Text(
                EmbeddedFiles.ReadText(typeof(PageRoutes).Assembly, "page.js"),
                "text/javascript; charset=utf-8"
            )
        );
        app.MapGet("/page/icon.svg", () =>
            Results.Text(EmbeddedFiles.ReadText(typeof(PageRoutes).Assembly, "icon.svg"), "image/svg+xml")
        );
        app.MapPost($"{SendPath}/{{type}}", async (string type, HttpRequest request) =>
        {
            var form = request.HasFormContentType
                ? await request.ReadFormAsync()
                : throw new InputException("this takes a form.");
            var message = new FormValues(name => form[name]).Message(form.Keys.Where(name => name != "token"), name =>
                station.Case(name).Live.TimeZone
            );
            return JsonResults.Create(200, await station.Intake.Enter(type, message));
        });

        void View(string path, string title, Func<Asked, IEnumerable<string>> parts) =>
            Serve(path, title, asked => Task.FromResult(parts(asked)), updates: true);

        void Serve(string path, string title, Func<Asked, Task<IEnumerable<string>>> parts, bool updates) =>
            app.MapGet(path, async context =>
            {
                var (name, version, content) = (
                    context.Request.RouteValues["name"] as string,
                    frame.Version(),
                    new List<string>()
                );
                try
                {
                    content.AddRange(await parts(new Asked(station, name, context)));
                }
                catch (Exception error) when (error is NotFoundException or InputException)
                {
                    context.Response.StatusCode = error is InputException ? 400 : 404;
                    content.Add(Html.Notes([error.Message], "This cannot be shown", "warning"));
                }

                (context.Response.Headers.ContentSecurityPolicy, context.Response.Headers.CacheControl) = (
                    Policy,
                    "no-store"
                );
                var page = frame.Page(
                    context.Request.Path.Value!,
                    name,
                    name is null ? title : $"{name}: {title}",
                    updates ? version : null,
                    content
                );
                await Results.Text(page, "text/html; charset=utf-8").ExecuteAsync(context);
            });
    }

    private sealed record Pulse(string Version, string Banner);

    private sealed record Asked(Station Station, string? Name, HttpContext Context)
    {
        public Case Case => Station.Case(Name!);

        public FormValues Values => new(name => Context.Request.Query[name]);
    }
}
