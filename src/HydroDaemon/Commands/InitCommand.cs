using System.CommandLine;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Commands;

internal static class InitCommand
{
    private static readonly Argument<string> Target = new("FILE")
    {
        Description = "The case file to write.",
        DefaultValueFactory = _ => "plant.yaml",
    };
    private static readonly Option<string> Max = Asked("--max", "HM3", "What the lake holds, in hm³.");
    private static readonly Option<string> Initial = Asked(
        "--initial",
        "HM3",
        "What is in the lake now, in hm³. [half]"
    );
    private static readonly Option<string> MaxMw = Asked("--max-mw", "MW", "The turbine's capacity, in MW.");
    private static readonly Option<string> Yield = Asked(
        "--kwh-per-m3",
        "KWH",
        "The kWh that a m³ yields: about the head in m, over 420."
    );
    private static readonly Option<string> Prices = Asked("--prices", "FILE", "A file of hourly prices. [none]");
    private static readonly Option<string> Inflows = Asked("--inflows", "FILE", "A file of inflows. [none]");
    private static readonly Option<string> ReservePrice = Asked(
        "--reserve-price",
        "PRICE",
        "What monthly reserve pays, per MW and hour. [no reserve]"
    );
    private static readonly Option<string> MinMw = Asked(
        "--min-mw",
        "MW",
        "The turbine's least load while it holds reserve, in MW. [a fifth]"
    );
    private static readonly Option<string> Zone = Asked(
        "--time-zone",
        "ZONE",
        "The plant's time zone. [Europe/Zurich]"
    );
    private static readonly Option<string> Currency = Asked("--currency", "CODE", "The currency of the prices. [EUR]");
    private static readonly Option<string> PriceColumn = Asked("--price-column", "NAME", "Where the file has several.");
    private static readonly Option<string> InflowColumn = Asked(
        "--inflow-column",
        "NAME",
        "Where the file has several."
    );

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "init",
            "Writes a case for one lake, from options or answers. Example: init plant.yaml --max 100 --max-mw 120 --kwh-per-m3 2"
        )
        {
            Target,
            Max,
            Initial,
            MaxMw,
            Yield,
            Prices,
            PriceColumn,
            Inflows,
            InflowColumn,
            ReservePrice,
            MinMw,
            Zone,
            Currency,
        };
        command.SetAction(parsed =>
        {
            var path = Path.GetFullPath(parsed.GetRequiredValue(Target));
            var text = Path.Exists(path)
                ? throw new InputException($"{path} exists. Name another file.")
                : Text(parsed, path, terminal);
            var hasData = Write(path, text).Histories.Count == 2;
            terminal.Print($"Wrote {path}.");
            terminal.Print($"Next: hydrodaemon plan {parsed.GetValue(Target)}{(hasData ? "" : " --synthetic")}");
        });
        return command;
    }

    private static CaseFile Write(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        try
        {
            return CaseFile.Load(path);
        }
        catch (InputException mistake)
        {
            File.Delete(path);
            throw new InputException(
                $"{mistake.Message} Nothing was written. For a file that needs more options, leave it out here and name it in the case."
            );
        }
    }

    private static Option<string> Asked(string name, string help, string description) =>
        new(name) { Description = description, HelpName = help };

    private static string Quoted(string text) => $"'{text.Replace("'", "''")}'";

    private static string Text(ParseResult parsed, string path, Terminal terminal)
    {
        var asks = Array.Exists([Max, MaxMw, Yield], option => parsed.GetValue(option) is null);
        var (max, mw, yield) = (
            Required(Max, CheckCommand.MostHm3),
            Required(MaxMw, 1e6),
            Required(Yield, CheckCommand.MostKwhPerM3)
        );
        var (initial, reserve) = (Number(Initial, 0, max) ?? max / 2, Number(ReservePrice, 0, 1e9));
        var least = (reserve is null && parsed.GetValue(MinMw) is null ? null : Number(MinMw, 0, mw)) ?? mw / 5;
        var zone = Answer(Zone, (id, _) =>
            FileHints.FindZone(id) is null ? throw new InputException(FileHints.DescribeUnknownZone(id)) : id
        ) ?? "Europe/Zurich";
        var currency = Answer(Currency, (code, _) => code.ToUpperInvariant()) ?? "EUR";
        var off = reserve is null ? "# " : "";
        return $$"""
            # A live case: one lake and one turbine that sell on a market. `hydrodaemon check` finds mistakes, and docs/case.md has every field.
            name: {{Quoted(Path.GetFileNameWithoutExtension(path))}}
            currency: {{Quoted(currency)}}

            # Two years by months. Water left at the end is valued as if normal years went on.
            horizon: {timeZone: {{Quoted(zone)}}, step: month, stages: 24}

            # `initial` stands until a level is measured, or given with --level lake=VALUE.
            reservoirs:
              lake: {unit: hm3, max: {{max}}, initial: {{initial}}, inflow: river}

            # `minMw` binds only while the turbine holds reserve.
            turbines:
              turbine: {from: lake, maxMw: {{mw}}, minMw: {{least}}, kwhPerM3: {{yield}}}

            zones:
              market: {price: spot}

            # Symmetric reserve for each month, with bids due a week before. The price is per MW and hour, and may name a series.
            {{off}}reserves:
            {{off}}  secondary: {turbines: [turbine], period: month, gateClosure: P7D, price: {{reserve
                ?? 20}}, minMw: 1, stepMw: 1}

            # A series takes its history from `file`, relative to this one, and newer values from messages.
            series:
              spot: {kind: price, unit: {{Quoted($"{currency}/MWh")}}{{Source(Prices, PriceColumn)}}}
              river: {kind: inflow, unit: m3/s{{Source(Inflows, InflowColumn)}}}

            """;

        // A mistake in an option ends the command. One in an answer is asked again.
        T? Answer<T>(Option<string> option, Func<string, string, T?> read, string? question = null)
        {
            if (parsed.GetValue(option) is { } given)
            {
                return read(given, option.Name);
            }

            while (asks && terminal.Ask(question ?? option.Description!) is { } answer)
            {
                try
                {
                    return read(answer, "It");
                }
                catch (InputException mistake)
                {
                    terminal.PrintError(mistake.Message);
                }
            }

            return default;
        }

        double? Number(Option<string> option, double low, double high) =>
            Answer<double?>(option, (text, name) => UserInput.ParseNumber(text, name, low, high));

        double Required(Option<string> option, double most) =>
            Number(option, 0.001, most) ?? throw new InputException($"{option.Name} is missing. {option.Description}");

        string Source(Option<string> file, Option<string> column)
        {
            if (
                Answer(file, (given, _) =>
                    File.Exists(given) ? given : throw new InputException($"there is no file '{given}'.")
                )
                is not { } source
            )
            {
                return "";
            }

            var data = DataFileReader.Read(
                DataFileReader.ReadBytes(source),
                source,
                new FileHints(),
                FileHints.FindZone(zone)!
            );
            var names = data
                .Series.Where(one => one.Samples.Length > 0 && !one.IsSecondary)
                .Select(one => one.Name)
                .ToList();
            var several = $"{source} has several columns: {string.Join(", ", names)}.";
            var name =
                names.Count < 2 && parsed.GetValue(column) is null
                    ? null
                    : Answer(column, (given, _) => data.SelectSeries(given).Name, $"{several} Which one?")
                        ?? throw new InputException($"{several} Name one with {column.Name}.");
            return $", file: {Quoted(Path.GetRelativePath(Path.GetDirectoryName(path)!, source))}"
                + (name is null ? "" : $", column: {Quoted(name)}");
        }
    }
}
