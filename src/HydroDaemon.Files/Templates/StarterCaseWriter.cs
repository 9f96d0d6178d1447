using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Files.Templates;

/// <summary>Writes a <see cref="StarterCase"/> as a case file whose comments explain it.</summary>
/// <param name="path">The full path of the file. The case is named after it.</param>
internal sealed class StarterCaseWriter(StarterCase starter, string path)
{
    private const string PriceSeries = "spot";
    private const string InflowSeries = "river";

    // A plant without reserve gets the product as a comment, with this price as an example.
    private const double ExampleReservePrice = 20;

    private readonly string folder = Path.GetDirectoryName(path)!;

    /// <summary>Writes the file, unless the case or one of its histories would be refused when it is loaded.</summary>
    public void Write()
    {
        var yaml = CreateYaml();
        Validate(yaml);
        Directory.CreateDirectory(folder);
        File.WriteAllText(path, yaml);
    }

    private static string Quote(string text) => $"'{text.Replace("'", "''")}'";

    private string CreateYaml()
    {
        var reserveComment = starter.ReservePrice is null ? "# " : "";
        var reservePrice = starter.ReservePrice ?? ExampleReservePrice;
        var priceUnit = $"{starter.Currency}/MWh";
        return $$"""
            # A live case: one lake and one turbine that sell on a market. `hydrodaemon check` finds mistakes, and docs/case.md has every field.
            name: {{Quote(Path.GetFileNameWithoutExtension(path))}}
            currency: {{Quote(starter.Currency)}}

            # Two years by months. Water left at the end is valued as if normal years went on.
            horizon: {timeZone: {{Quote(starter.TimeZone)}}, step: month, stages: 24}

            # `initial` stands until a level is measured, or given with --level lake=VALUE.
            # `spillway: crest` spills only from a full lake. Write `any` if it can spill from any level.
            reservoirs:
              lake: {unit: hm3, max: {{starter.CapacityHm3}}, initial: {{starter.InitialHm3}}, inflow: {{InflowSeries}}, spillway: crest}

            # `minMw` binds only while the turbine holds reserve.
            turbines:
              turbine: {from: lake, maxMw: {{starter.MaxMw}}, minMw: {{starter.MinMw}}, kwhPerM3: {{starter.KwhPerM3}}}

            zones:
              market: {price: {{PriceSeries}}}

            # Symmetric reserve for each month, with bids due a week before. The price is per MW and hour, and may name a series.
            {{reserveComment}}reserves:
            {{reserveComment}}  secondary: {turbines: [turbine], period: month, gateClosure: P7D, price: {{reservePrice}}, minMw: 1, stepMw: 1}

            # A series takes its history from `file`, relative to this one, and newer values from messages.
            series:
              {{PriceSeries}}: {kind: price, unit: {{Quote(priceUnit)}}{{FormatSourceFields(starter.Prices)}}}
              {{InflowSeries}}: {kind: inflow, unit: m3/s{{FormatSourceFields(starter.Inflows)}}}

            """;
    }

    private string FormatSourceFields(StarterHistory? history)
    {
        if (history is null)
        {
            return "";
        }

        var fileField = $", file: {Quote(Path.GetRelativePath(folder, history.Path))}";
        return history.Column is null ? fileField : $"{fileField}, column: {Quote(history.Column)}";
    }

    private void Validate(string yaml)
    {
        try
        {
            var horizon = Case.Parse(yaml, path).Live;
            ValidateHistory(horizon, PriceSeries, starter.Prices);
            ValidateHistory(horizon, InflowSeries, starter.Inflows);
        }
        catch (InputException error)
        {
            throw new InputException(
                $"{error.Message} Nothing was written. "
                    + "For a file that needs more options, leave it out here and name it in the case."
            );
        }
    }

    /// <summary>Checks that the file has values for the series, in a unit that converts to the series' own.</summary>
    private void ValidateHistory(LiveHorizon horizon, string seriesName, StarterHistory? history)
    {
        if (history is null)
        {
            return;
        }

        var series = horizon.FindSeries(seriesName)!;
        var content = history.Content with { File = Path.Combine(folder, series.File!) };
        var column = content.SelectSeries(series.Column);
        UnitConversion.ConvertToSeriesUnit(series, column, horizon.ExchangeRates, content.File);
    }
}
