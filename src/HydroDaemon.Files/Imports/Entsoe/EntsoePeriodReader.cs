using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;
using NodaTime;
using NodaTime.Text;

namespace HydroDaemon.Files.Imports.Entsoe;

/// <summary>Checks the periods of one ENTSO-E document, and turns their points into samples.</summary>
internal sealed class EntsoePeriodReader(string file)
{
    // One point can stand for a period of any length, so a small file could otherwise fill the memory.
    private const int MaxValuesPerDocument = 5_000_000;

    private const string QuantityField = "quantity";

    private long valueCount;

    /// <param name="seriesFields">The fields of the time series that holds the period.</param>
    public EntsoePeriod Read(EntsoeElement period, List<EntsoeElement> points, Dictionary<string, string> seriesFields)
    {
        var grid = ReadTimeGrid(period);
        valueCount += grid.PositionCount;
        if (valueCount > MaxValuesPerDocument)
        {
            throw new InputException(file, period.Line, $"the limit is {MaxValuesPerDocument:N0} values.");
        }

        var priceField = FindPriceField(points);
        var values = ReadValues(points, priceField ?? QuantityField, (int)grid.PositionCount);
        var pointsHold = seriesFields.GetValueOrDefault("curveType") == EntsoeCodes.VariableSizedBlocks;
        var samples = CreateSamples(values, grid, pointsHold);
        var unit = priceField is null ? GetQuantityUnit(seriesFields) : GetPriceUnit(seriesFields);
        return new EntsoePeriod(
            Kind: priceField is null ? "quantity" : "price",
            UnitText.NormalizeSpelling(unit),
            seriesFields,
            grid.ResolutionSeconds,
            samples,
            Missing: values.Length - samples.Count
        );
    }

    private EntsoeTimeGrid ReadTimeGrid(EntsoeElement period)
    {
        var start = ReadTime(period, "start");
        var end = ReadTime(period, "end");
        var resolutionText = period.GetField("resolution");
        var resolution = PeriodPattern.Roundtrip.Parse(resolutionText);
        var grid = new EntsoeTimeGrid(start, end, resolution.Success ? resolution.Value : Period.Zero);
        if (grid.PositionCount < 1)
        {
            var cause = $"the period is shorter than its resolution '{Excerpt.Shorten(resolutionText)}'.";
            throw new InputException(file, period.Line, cause);
        }

        return grid;
    }

    private Instant ReadTime(EntsoeElement period, string field) =>
        WireJson.ParseTime(period.GetField(field))
        ?? throw new InputException(file, period.Line, $"the period has no valid {field}.");

    /// <summary>
    /// Finds a field such as "price.amount". Where points have a price and a quantity, the price is read.
    /// </summary>
    private static string? FindPriceField(List<EntsoeElement> points) =>
        points
            .SelectMany(point => point.Fields.Keys)
            .FirstOrDefault(field => field.EndsWith(".amount", StringComparison.Ordinal));

    /// <summary>
    /// The value at each position: null where there is no point, and NaN where the point has no value.
    /// </summary>
    private double?[] ReadValues(List<EntsoeElement> points, string valueField, int positionCount)
    {
        var values = new double?[positionCount];
        foreach (var point in points)
        {
            var text = point.GetField("position");
            var isInPeriod = int.TryParse(text, out var position) && position >= 1 && position <= positionCount;
            if (!isInPeriod || values[position - 1] is not null)
            {
                var cause =
                    $"the position '{Excerpt.Shorten(text)}' comes twice, or is not one of the period's {positionCount}.";
                throw new InputException(file, point.Line, cause);
            }

            values[position - 1] = ReadValue(point, valueField);
        }

        return values;
    }

    private double ReadValue(EntsoeElement point, string field)
    {
        var text = point.GetField(field);
        if (NumberCell.IsGap(text))
        {
            return double.NaN;
        }

        return NumberCell.Parse(text, '.')
            ?? throw new InputException(file, point.Line, $"'{Excerpt.Shorten(text)}' is not a number.");
    }

    /// <param name="pointsHold">Whether a position without a point repeats the value before it.</param>
    private static List<Sample> CreateSamples(double?[] values, EntsoeTimeGrid grid, bool pointsHold)
    {
        var samples = new List<Sample>(values.Length);
        var heldValue = double.NaN;
        for (var index = 0; index < values.Length; index++)
        {
            var value = values[index] ?? heldValue;
            if (!double.IsNaN(value))
            {
                samples.Add(new Sample(grid.GetTimeAfter(index), grid.GetTimeAfter(index + 1), value));
            }

            if (pointsHold)
            {
                heldValue = value;
            }
        }

        return samples;
    }

    private static string GetQuantityUnit(Dictionary<string, string> seriesFields) =>
        FindUnit(seriesFields, initial: 'q') ?? "MW";

    private static string GetPriceUnit(Dictionary<string, string> seriesFields)
    {
        var currency = seriesFields.GetValueOrDefault("currency_Unit.name", "EUR");
        var measure = FindUnit(seriesFields, initial: 'p') ?? "MWh";
        return $"{currency}/{measure}";
    }

    /// <summary>
    /// Finds the unit in a field such as "quantity_Measure_Unit.name" or "price_Measurement_Unit.name". Only the
    /// initial and the ending count, since the middle differs between versions of the standard.
    /// </summary>
    private static string? FindUnit(Dictionary<string, string> seriesFields, char initial)
    {
        foreach (var (field, unit) in seriesFields)
        {
            if (field.StartsWith(initial) && field.EndsWith("_Unit.name", StringComparison.Ordinal))
            {
                return unit == EntsoeCodes.Megawatt ? "MW" : unit;
            }
        }

        return null;
    }
}
