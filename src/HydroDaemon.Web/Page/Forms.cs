using HydroDaemon.Files.Tables;
using HydroDaemon.Web.Reports;
using NodaTime;

namespace HydroDaemon.Web.Page;

/// <summary>The controls of the page. A form that writes asks for the write token, where the daemon has tokens.</summary>
internal sealed class Forms(bool needsToken)
{
    public string Token =>
        needsToken ? Input("Write token", "token", "password", more: "required autocomplete=\"off\"") : "";

    public static string Input(
        string label,
        string name,
        string type = "text",
        object? value = null,
        string more = ""
    ) => Html.Of($"<label>{label}<input name=\"{name}\" type=\"{type}\" value=\"{value}\" {more:raw}></label>");

    public static string Number(string label, string name, object? value = null, string more = "") =>
        Input(label, name, "number", value, $"step=\"any\" {more}");

    public static string Time(string label, string name, DateTimeZone zone, Instant? time, string more = "") =>
        Input(
            $"{label} ({zone.Id})",
            name,
            "datetime-local",
            time is { } given ? DisplayText.FormatLocalTime(given, zone).Replace(' ', 'T') : "",
            more
        );

    public static string Hidden(string name, object value) =>
        Html.Of($"<input type=\"hidden\" name=\"{name}\" value=\"{value}\">");

    public static string Select(
        string label,
        string name,
        IEnumerable<(string Value, string Text)> options,
        string? chosen = null
    ) =>
        Html.Of(
            $"""
        <label>{label}<select name="{name}">{options.Select(option =>
            Html.Of($"<option value=\"{option.Value}\"{(option.Value == chosen ? " selected" : "")}>{option.Text}</option>")):raw}</select></label>
        """
        );

    /// <summary>A form that asks for a view.</summary>
    public static string Ask(string button, params IEnumerable<string> fields) =>
        Html.Of($"<form>{fields:raw}<button>{button}</button></form>");

    /// <param name="id">What is typed into a form outlasts an update for as long as its id stays.</param>
    public string Post(string id, string action, string button, params IEnumerable<string> fields) =>
        Html.Of(
            $"<form id=\"{id}\" method=\"post\" action=\"{action}\">{fields:raw}{Token:raw}<button>{button}</button></form>"
        );

    public string Send(string id, string type, string button, params IEnumerable<string> fields) =>
        Post(id, $"{PageRoutes.SendPath}/{type}", button, fields);
}
