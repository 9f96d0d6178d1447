namespace HydroDaemon.Web.Page.Forms;

/// <summary>One choice of a <see cref="SelectField"/>.</summary>
public sealed record SelectOption(string Value, string Text)
{
    /// <summary>Creates choices that show their own values.</summary>
    internal static List<SelectOption> FromValues(params IEnumerable<string> values) =>
        [.. values.Select(value => new SelectOption(value, value))];
}
