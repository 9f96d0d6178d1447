using System.CommandLine;
using System.Text.Json;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using Microsoft.AspNetCore.Http;
using NodaTime;

namespace HydroDaemon.Commands;

internal static class ImportCommand
{
    private static readonly Argument<string> Source = new("FILE")
    {
        Description = "A table, a workbook, or a publisher's XML or JSON.",
    };
    private static readonly Option<string> Column = new("--column")
    {
        Description = "The column, or some words of its name. [all]",
        HelpName = "NAME",
    };
    private static readonly Option<string> Series = new("--series")
    {
        Description = "Store the values in this series of a daemon.",
        HelpName = "NAME",
    };
    private static readonly Option<string> To = new("--to")
    {
        Description = "That daemon. [http://127.0.0.1:5080]",
        HelpName = "URL",
    };
    private static readonly Option<bool> Preview = new("--preview")
    {
        Description = "Only show what the daemon would store.",
    };
    private static readonly Option<bool> Force = new("--force") { Description = "Store values that look implausible." };

    private static readonly Dictionary<string, Option<string>> Hints = FileHints
        .Names.Zip([
            ("ZONE", "The zone of times without an offset, such as Europe/Oslo or UTC+1. [the file's, else CET]"),
            ("ORDER", "dmy, mdy or ymd, where the dates leave it open."),
            ("MARK", "point or comma, where the numbers leave it open."),
            ("WHICH", "start or end: what a row's time is of its interval."),
            ("UNIT", "The unit, where the file has none or a wrong one."),
        ])
        .ToDictionary(
            hint => hint.First,
            hint => new Option<string>(FileHints.OptionNameOf(hint.First))
            {
                HelpName = hint.Second.Item1,
                Description = hint.Second.Item2,
            }
        );

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "import",
            "Shows what a file holds, or sends it to a daemon. Example: import prices.csv --column Schweiz --series spot"
        )
        {
            Source,
        };
        Array.ForEach<Option>(
            [Column, .. Hints.Values, Series, To, Preview, Force, Settings.FileOption, CommonOptions.AsJson],
            command.Add
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var hints = FileHints.Read(
                    name => parsed.GetValue(Hints[name]),
                    (name, cause) => new InputException($"{Hints[name].Name}: {cause}")
                );
                var path = parsed.GetRequiredValue(Source);
                var report = (parsed.GetValue(Series) ?? parsed.GetValue(To)) is null
                    ? Show(
                        DataFileReader.Read(
                            DataFileReader.ReadBytes(path),
                            path,
                            hints,
                            DateTimeZoneProviders.Tzdb["CET"]
                        ),
                        parsed.GetValue(Column)
                    )
                    : await Send(parsed, path, terminal, cancellation);
                if (parsed.GetValue(CommonOptions.AsJson))
                {
                    terminal.PrintJson(report);
                }
                else
                {
                    terminal.PrintReport(
                        $"{report.File}: {report.Format}, times in {report.TimeZone}.",
                        report.Series.Count == 0
                            ? []
                            :
                            [
                                Table("In the file", report.Series),
                                .. report.Into is { } into
                                    ? [Table("In the series", [into])]
                                    : Array.Empty<ReportTable>(),
                            ],
                        [
                            .. report.Notes,
                            .. report.Doubt is null ? [] : (string[])[$"Doubtful: {report.Doubt}."],
                            report.Status switch
                            {
                                ImportStatus.Stored => "Stored.",
                                ImportStatus.Repeat => "It was stored before.",
                                _ => "Nothing is stored.",
                            },
                        ]
                    );
                }
            }
        );
        return command;
    }

    private static ImportReport Show(DataFile file, string? column) =>
        ImportReport.Create(file, file.FindSeries(column));

    private static ReportTable Table(string title, IEnumerable<SeriesSummary> series) =>
        new(
            title,
            ["Series", "Unit", "Step", "First (UTC)", "Last (UTC)", "Values", "Missing", "Min", "Mean", "Max"],
            [
                .. series.Select(
                    string[] (one) =>
                        [
                            one.Name,
                            one.Unit ?? "not named",
                            string.Join(' ', one.Steps),
                            $"{one.First:uuuu-MM-dd HH:mm}",
                            $"{one.Last:uuuu-MM-dd HH:mm}",
                            $"{one.Count:N0}",
                            $"{one.Missing:N0}",
                            $"{one.Min:0.####}",
                            $"{one.Mean:0.####}",
                            $"{one.Max:0.####}",
                        ]
                ),
            ],
            TextColumns: 5
        );

    private static async Task<ImportReport> Send(
        ParseResult parsed,
        string path,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var (address, token) = (
            parsed.GetValue(To) ?? Settings.UsualUrl,
            new Settings(parsed)[Settings.WriteToken]?.Split(',', '\n')[0].Trim()
        );
        if (!Uri.TryCreate(address, UriKind.Absolute, out var daemon) || daemon.Scheme is not ("http" or "https"))
        {
            throw new InputException($"--to: '{address}' is not an address such as {Settings.UsualUrl}.");
        }

        KeyValuePair<string, string?>[] query =
        [
            new(
                "series",
                parsed.GetValue(Series)
                    ?? throw new InputException(
                        "--to needs --series: the name that the daemon's case gives these values."
                    )
            ),
            new("name", Path.GetFileName(path)),
            new("column", parsed.GetValue(Column)),
            new("preview", $"{parsed.GetValue(Preview)}"),
            new("force", $"{parsed.GetValue(Force)}"),
            .. Hints.Select(hint => KeyValuePair.Create(hint.Key, parsed.GetValue(hint.Value))),
        ];
        terminal.HideSecrets([token]);
        using var http = new HttpClient
        {
            Timeout = TimeSpan.FromMinutes(10),
            DefaultRequestHeaders = { ExpectContinue = true },
        };
        http.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
        try
        {
            using var body = new ByteArrayContent(DataFileReader.ReadBytes(path));
            var route =
                daemon.AbsoluteUri.TrimEnd('/')
                + Web.Api.ImportRoute.Path
                + QueryString.Create(query.Where(pair => pair.Value is not null));
            using var answer = await http.PostAsync(route, body, cancellation);
            var text = await answer.Content.ReadAsStringAsync(cancellation);
            return answer.IsSuccessStatusCode ? WireJson.Read<ImportReport>(text)
                : (int)answer.StatusCode < 500
                    ? throw new InputException(WireJson.Read<Web.Api.Explanation>(text).Reason)
                : throw new IOException(WireJson.Read<Web.Api.Explanation>(text).Reason);
        }
        catch (Exception error) when (error is HttpRequestException or JsonException)
        {
            throw new IOException($"no daemon answers at {daemon.Authority}: {error.Message}");
        }
    }
}
