using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the calendar of a live case, with its series and its settings for scenarios and replanning.</summary>
internal static class LiveHorizonReader
{
    private static readonly OrderedDictionary<string, CalendarStep> Steps = new()
    {
        ["hour"] = CalendarStep.Hour,
        ["4h"] = CalendarStep.FourHours,
        ["8h"] = CalendarStep.EightHours,
        ["day"] = CalendarStep.Day,
        ["week"] = CalendarStep.Week,
        ["month"] = CalendarStep.Month,
    };

    /// <summary>Reads the section <paramref name="horizon"/>, and those at the top that only live cases have.</summary>
    public static LiveHorizon Read(CaseSection root, CaseSection horizon, string currency)
    {
        const string WhyRequired = "a live case needs timeZone, step and stages, an explicit one stageHours";
        var zoneField = horizon.GetRequired("timeZone", WhyRequired);
        horizon.RejectFields("belongs to an explicit case. A live case derives its blocks from the series.", "blocks");

        var zone = ReadTimeZone(zoneField);
        var step = horizon.GetRequired("step", WhyRequired).AsChoice(Steps);
        var exchangeRates = ReadExchangeRates(root, currency);
        var series = root.EntriesOf("series").ConvertAll(new SeriesReader(currency, exchangeRates).Read);
        return new LiveHorizon(
            zone,
            step,
            StageCount: horizon.GetRequired("stages", WhyRequired).AsInteger(min: 1, MaxStageCount(step)),
            Discount: horizon["discount"]?.AsPositiveShare() ?? 1,
            Series: series,
            ExchangeRates: exchangeRates,
            Scenarios: ScenarioSettingsReader.Read(root["scenarios"], series),
            Replan: ReadReplanSettings(root["replan"])
        )
        {
            Chronological = horizon["chronological"]?.AsBoolean() ?? false,
        };
    }

    private static DateTimeZone ReadTimeZone(CaseField field)
    {
        var id = field.AsText();
        var zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(id);
        return zone ?? throw field.CreateError(FileHints.DescribeUnknownZone(id));
    }

    /// <summary>Allows ten years of months, weeks or days, and as many shorter steps as two years have hours.</summary>
    private static int MaxStageCount(CalendarStep step) =>
        step switch
        {
            CalendarStep.Month => 120,
            CalendarStep.Week => 522,
            CalendarStep.Day => 3653,
            _ => 2 * 366 * 24,
        };

    /// <summary>Reads the rates by currency code in capitals. Of two spellings of a code, the first counts.</summary>
    private static Dictionary<string, double> ReadExchangeRates(CaseSection root, string caseCurrency)
    {
        var rates = new Dictionary<string, double>();
        foreach (var entry in root.EntriesOf("exchangeRates"))
        {
            var currency = entry.Name.ToUpperInvariant();
            if (!rates.ContainsKey(currency))
            {
                rates.Add(currency, entry.AsPositive());
            }
        }

        rates[caseCurrency] = 1;
        return rates;
    }

    private static ReplanSettings ReadReplanSettings(CaseField? field)
    {
        var defaults = ReplanSettings.Default;
        if (field is null)
        {
            return defaults;
        }

        var section = field.AsSection("at", "settle", "levelTolerance", "priceChange", "flowChange");
        return new ReplanSettings(
            ScheduledTimes: section["at"] is { } times ? ReadScheduledTimes(times) : defaults.ScheduledTimes,
            QuietPeriod: section["settle"]?.AsDuration() ?? defaults.QuietPeriod,
            LevelTolerance: section["levelTolerance"]?.AsShare() ?? defaults.LevelTolerance,
            PriceChange: section["priceChange"]?.AsNonNegative() ?? defaults.PriceChange,
            FlowChange: section["flowChange"]?.AsNonNegative() ?? defaults.FlowChange
        );
    }

    private static List<LocalTime> ReadScheduledTimes(CaseField field)
    {
        var times = field.AsOneOrMore().ConvertAll(time => time.AsTimeOfDay());
        if (times.Count == 0)
        {
            throw field.CreateError("give at least one time.");
        }

        return [.. times.Distinct().Order()];
    }
}
