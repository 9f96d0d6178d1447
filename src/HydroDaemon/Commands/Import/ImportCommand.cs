using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Web.Api;
using NodaTime;

namespace HydroDaemon.Commands.Import;

/// <summary>The command <c>import</c>, which reads a data file by itself or has a daemon read and store it.</summary>
internal static class ImportCommand
{
    // Without a case there is no zone to go by, and most European publishers use this one.
    private const string DefaultTimeZone = "CET";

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

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "import",
            "Shows what a file holds, or sends it to a daemon. "
                + "Example: import prices.csv --column Schweiz --series spot"
        )
        {
            Source,
            Column,
        };
        command.AddOptions(FileHintOptions.All);
        command.AddOptions([Series, To, Preview, Force, Settings.FileOption, CommonOptions.AsJson]);
        command.SetCancellableAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        // An upload sends the hints as text, but a bad one is refused here, under its option's name.
        var hints = FileHintOptions.Read(parsed);
        var isForDaemon = parsed.GetValue(Series) is not null || parsed.GetValue(To) is not null;
        var report = isForDaemon ? await UploadAsync(parsed, terminal, cancellation) : DescribeFile(parsed, hints);

        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(report);
        }
        else
        {
            ImportReportPrinter.Print(report, terminal);
        }
    }

    private static ImportReport DescribeFile(ParseResult parsed, FileHints hints)
    {
        var path = parsed.GetRequiredValue(Source);
        var zone = DateTimeZoneProviders.Tzdb[DefaultTimeZone];
        var file = DataFileReader.Read(DataFileReader.ReadBytes(path), path, hints, zone);
        return ImportReport.Create(file, file.FindSeries(parsed.GetValue(Column)));
    }

    private static Task<ImportReport> UploadAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        // The setting may list several tokens, and any of them will do.
        var tokens = SettingsConfiguration.Build(parsed).GetSetting(Settings.WriteToken);
        var token = tokens?.Split(',', '\n')[0].Trim();
        terminal.HideSecrets([token]);

        var client = new ImportClient(ReadDaemonAddress(parsed), token);
        var parameters = CreateUploadParameters(parsed);
        var content = DataFileReader.ReadBytes(parsed.GetRequiredValue(Source));
        return client.UploadAsync(content, parameters, cancellation);
    }

    private static Uri ReadDaemonAddress(ParseResult parsed)
    {
        var text = parsed.GetValue(To) ?? WebOptions.DefaultUrl;
        if (!Uri.TryCreate(text, UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
        {
            throw new InputException($"--to: '{text}' is not an address such as {WebOptions.DefaultUrl}.");
        }

        return address;
    }

    private static Dictionary<string, string?> CreateUploadParameters(ParseResult parsed)
    {
        var series = parsed.GetValue(Series)
            ?? throw new InputException("--to needs --series: the name that the daemon's case gives these values.");
        var parameters = new Dictionary<string, string?>
        {
            ["series"] = series,
            ["name"] = Path.GetFileName(parsed.GetRequiredValue(Source)),
            ["column"] = parsed.GetValue(Column),
            ["preview"] = parsed.GetValue(Preview).ToString(),
            ["force"] = parsed.GetValue(Force).ToString(),
        };
        foreach (var hint in FileHints.Names)
        {
            parameters[hint] = FileHintOptions.GetText(parsed, hint);
        }

        return parameters;
    }
}
