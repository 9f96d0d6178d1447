using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the horizon, the series and the settings of a live case.</summary>
internal static class LiveOutlookReader
{
    public static LiveOutlook Read(Section root, Section horizon, string currency)
    {
        const string Needs = ": a live case needs timeZone, step and stages, an explicit one stageHours";
        var zoneField = horizon.Required("timeZone", Needs);
        horizon.Refuse("belongs to an explicit case. A live case derives its blocks from the series.", "blocks", "chronological");
        var zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(zoneField.Text())
            ?? throw zoneField.Error($"unknown time zone '{zoneField.Text()}'. {Spelling.Suggest(zoneField.Text(), DateTimeZoneProviders.Tzdb.Ids)}");
        var step = horizon.Required("step", Needs)
            .Choice(("hour", CalendarStep.Hour), ("day", CalendarStep.Day), ("week", CalendarStep.Week), ("month", CalendarStep.Month));
        var tenYears = step switch { CalendarStep.Month => 120, CalendarStep.Week => 522, CalendarStep.Day => 3653, _ => 17568 };

        var rates = (root["exchangeRates"]?.Entries() ?? []).DistinctBy(rate => rate.Name.ToUpperInvariant())
            .ToDictionary(rate => rate.Name.ToUpperInvariant(), rate => rate.Positive());
        rates[currency] = 1;
        return new LiveOutlook(
            zone,
            step,
            horizon.Required("stages", Needs).Integer(1, tenYears),
            horizon["discount"]?.PositiveShare() ?? 1,
            (root["series"]?.Entries() ?? []).ConvertAll(series => ReadSeries(series, rates, currency)),
            rates,
            ReadScenarios(root["scenarios"]),
            ReadReplan(root["replan"]));
    }

    private static SeriesDefinition ReadSeries(Field field, Dictionary<string, double> rates, string currency)
    {
        var series = field.Section("kind", "unit", "file", "column", "staleAfter");
        var kind = series.Required("kind").Choice(
            ("price", SeriesKind.Price), ("reserve-price", SeriesKind.ReservePrice), ("inflow", SeriesKind.Inflow), ("wind", SeriesKind.Wind),
            ("solar", SeriesKind.Solar), ("demand", SeriesKind.Demand), ("snow", SeriesKind.Snow), ("output", SeriesKind.Output));
        var unitField = series.Required("unit");
        var unit = Units.Canonical(unitField.Text());
        var expected = kind switch
        {
            SeriesKind.Price when Units.Currency(unit) is null => $"{currency}/MWh",
            SeriesKind.ReservePrice when Units.Currency(unit) is null => $"{currency}/MW/h",
            SeriesKind.Inflow when unit is not ("m3/s" or "MW") => "m3/s or MW",
            SeriesKind.Wind or SeriesKind.Solar or SeriesKind.Demand or SeriesKind.Output when unit != "MW" => "MW",
            _ => null,
        };
        if (expected is not null)
        {
            throw unitField.Error($"'{unit}' does not fit a series of kind {series.Required("kind").Text()}. Use {expected}.");
        }

        if (Units.Currency(unit) is { } foreign && !rates.ContainsKey(foreign))
        {
            throw unitField.Error($"the series is in {foreign} and the case in {currency}. Add an exchange rate: 'exchangeRates: {{{foreign}: RATE}}', "
                + $"in {currency} per {foreign}.");
        }

        if (series["file"] is null)
        {
            series.Refuse("needs a 'file' to pick the column from.", "column");
        }

        var usualLag = Duration.FromDays(kind switch { SeriesKind.Price => 1, SeriesKind.ReservePrice => 35, SeriesKind.Snow => 14, _ => 3 });
        return new SeriesDefinition(field.Name, kind, unit, series["file"]?.Text(), series["column"]?.Text(), series["staleAfter"]?.Duration() ?? usualLag)
        {
            Line = field.Line,
        };
    }

    private static ScenarioSettings ReadScenarios(Field? field)
    {
        var given = field?.Section("paths", "priceStates", "inflowStates", "otherStates", "seed");
        var usual = new ScenarioSettings();
        return new ScenarioSettings(
            given?["paths"]?.Integer(100, 100_000) ?? usual.Paths,
            given?["priceStates"]?.Integer(1, 51) ?? usual.PriceStates,
            given?["inflowStates"]?.Integer(1, 15) ?? usual.InflowStates,
            given?["otherStates"]?.Integer(1, 7) ?? usual.OtherStates,
            given?["seed"]?.Integer(0, int.MaxValue) ?? usual.Seed);
    }

    private static ReplanSettings ReadReplan(Field? field)
    {
        var given = field?.Section("at", "settle", "levelTolerance", "priceChange", "flowChange");
        var usual = ReplanSettings.Default;
        var times = given?["at"]?.OneOrMore().Select(time => time.Time()).Distinct().Order().ToList();
        return new ReplanSettings(
            times is [] ? throw given!.Required("at").Error("give at least one time.") : times ?? usual.At,
            given?["settle"]?.Duration() ?? usual.Settle,
            given?["levelTolerance"]?.Share() ?? usual.LevelTolerance,
            given?["priceChange"]?.NonNegative() ?? usual.PriceChange,
            given?["flowChange"]?.NonNegative() ?? usual.FlowChange);
    }
}
