using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace HydroDaemon.Web.Reports;

/// <summary>HTML in which every hole is escaped, unless it is marked as <c>{hole:raw}</c>.</summary>
[InterpolatedStringHandler]
internal readonly ref struct Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder html = new(literalLength + (16 * formattedCount));

    public void AppendLiteral(string text) => html.Append(text);

    public void AppendFormatted<T>(T value, string? format = null) =>
        html.Append(
            format == "raw"
                ? value is IEnumerable<string> parts
                    ? string.Concat(parts)
                    : $"{value}"
                : Html.Text(
                    value is IFormattable formattable
                        ? formattable.ToString(format, CultureInfo.InvariantCulture)
                        : $"{value}"
                )
        );

    public override string ToString() => html.ToString();
}
