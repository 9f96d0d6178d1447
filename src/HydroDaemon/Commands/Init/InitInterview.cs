using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Checks;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Files.Templates;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Commands.Init;

/// <summary>
/// Gathers the facts of a first case from the options of <c>init</c>. If a required option is missing, it asks the user
/// for everything that was not given.
/// </summary>
internal sealed class InitInterview(ParseResult parsed, Terminal terminal)
{
    private const string DefaultTimeZone = "Europe/Zurich";
    private const string DefaultCurrency = "EUR";

    // These only keep out zero and absurd numbers.
    private const double MinRequiredValue = 0.001;
    private const double MaxTurbineMw = 1e6;
    private const double MaxReservePrice = 1e9;

    private static readonly Option<string>[] RequiredOptions =
    [
        InitOptions.Capacity,
        InitOptions.MaxMw,
        InitOptions.KwhPerM3,
    ];

    private readonly bool asksQuestions = RequiredOptions.Any(option => parsed.GetValue(option) is null);

    // One file may hold both the prices and the inflows.
    private readonly Dictionary<string, DataFile> filesByPath = [];

    /// <summary>Turns what the user typed into a value, or throws an <see cref="InputException"/>.</summary>
    /// <param name="subject">What an error message calls the text.</param>
    private delegate T Parser<T>(string text, string subject);

    public StarterCase ReadStarterCase()
    {
        var capacity = ReadRequiredNumber(InitOptions.Capacity, PhysicalLimits.MaxContentHm3);
        var maxMw = ReadRequiredNumber(InitOptions.MaxMw, MaxTurbineMw);
        var kwhPerM3 = ReadRequiredNumber(InitOptions.KwhPerM3, PhysicalLimits.MaxKwhPerM3);
        var initial = ReadNumber(InitOptions.Initial, min: 0, max: capacity);
        var reservePrice = ReadNumber(InitOptions.ReservePrice, min: 0, max: MaxReservePrice);

        // The least load matters only with reserve, so without reserve it is not asked for.
        var minMw = reservePrice is null
            ? parsed.GetNumber(InitOptions.MinMw, min: 0, max: maxMw)
            : ReadNumber(InitOptions.MinMw, min: 0, max: maxMw);

        var zoneId = Read(InitOptions.TimeZone, (id, _) => RequireKnownZone(id)) ?? DefaultTimeZone;
        var currency = Read(InitOptions.Currency, (code, _) => code.ToUpperInvariant()) ?? DefaultCurrency;
        return new StarterCase
        {
            CapacityHm3 = capacity,
            InitialHm3 = initial ?? capacity / 2,
            MaxMw = maxMw,
            MinMw = minMw ?? maxMw / 5,
            KwhPerM3 = kwhPerM3,
            ReservePrice = reservePrice,
            TimeZone = zoneId,
            Currency = currency,
            Prices = ReadHistory(InitOptions.Prices, InitOptions.PriceColumn, zoneId),
            Inflows = ReadHistory(InitOptions.Inflows, InitOptions.InflowColumn, zoneId),
        };
    }

    private static string RequireKnownZone(string id) =>
        FileHints.FindZone(id) is not null ? id : throw new InputException(FileHints.DescribeUnknownZone(id));

    private static string RequireExistingFile(string path) =>
        File.Exists(path) ? path : throw new InputException($"there is no file '{path}'.");

    private double ReadRequiredNumber(Option<string> option, double max) =>
        ReadNumber(option, MinRequiredValue, max)
        ?? throw new InputException($"{option.Name} is missing. {option.Description}");

    private double? ReadNumber(Option<string> option, double min, double max) =>
        Read<double?>(option, (text, subject) => UserInput.ParseNumber(text, subject, min, max));

    private StarterHistory? ReadHistory(Option<string> fileOption, Option<string> columnOption, string zoneId)
    {
        var path = Read(fileOption, (text, _) => RequireExistingFile(text));
        if (path is null)
        {
            return null;
        }

        if (!filesByPath.TryGetValue(path, out var content))
        {
            var bytes = DataFileReader.ReadBytes(path);
            content = DataFileReader.Read(bytes, path, new FileHints(), FileHints.FindZone(zoneId)!);
            filesByPath.Add(path, content);
        }

        return new StarterHistory(path, content, ReadColumn(columnOption, path, content));
    }

    /// <summary>Returns the full name of the chosen column, or null if none was named and none needs to be.</summary>
    private string? ReadColumn(Option<string> option, string path, DataFile content)
    {
        var candidates = content
            .Series.Where(series => series.Samples.Length > 0 && !series.IsSecondary)
            .Select(series => series.Name)
            .ToList();
        if (candidates.Count <= 1 && parsed.GetValue(option) is null)
        {
            return null;
        }

        var choice = $"{path} has several columns: {string.Join(", ", candidates)}.";
        var column = Read(option, (words, _) => content.SelectSeries(words).Name, question: $"{choice} Which one?");
        return column ?? throw new InputException($"{choice} Name one with {option.Name}.");
    }

    /// <summary>
    /// Reads a value from its option, or else asks for it. A bad option ends the command, while a bad answer only makes
    /// the question come again. Returns null if there is neither an option nor an answer.
    /// </summary>
    private T? Read<T>(Option<string> option, Parser<T> parse, string? question = null)
    {
        if (parsed.GetValue(option) is { } text)
        {
            return parse(text, option.Name);
        }

        while (asksQuestions)
        {
            var answer = terminal.Ask(question ?? option.Description!);
            if (answer is null)
            {
                break;
            }

            try
            {
                return parse(answer, "It");
            }
            catch (InputException error)
            {
                terminal.PrintError(error.Message);
            }
        }

        return default;
    }
}
