using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the horizon, the series and the settings of a live case.</summary>
internal static class LiveOutlookReader
{
    public static LiveOutlook Read(Section root, Section horizon, string currency)
    {
        const string Needs = ": a live case needs timeZone, step and stages, an explicit one stageHours";
        var zoneField = horizon.Required("timeZone", Needs);
        horizon.Refuse("belongs to an explicit case. A live case derives its blocks from the series.", "blocks");
        var zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(zoneField.Text())
            ?? throw zoneField.Error(FileHints.UnknownZone(zoneField.Text()));
        var step = horizon
            .Required("step", Needs)
            .Choice(
                ("hour", CalendarStep.Hour),
                ("4h", CalendarStep.FourHours),
                ("8h", CalendarStep.EightHours),
                ("day", CalendarStep.Day),
                ("week", CalendarStep.Week),
                ("month", CalendarStep.Month)
            );
        var tenYears = step switch
        {
            CalendarStep.Month => 120,
            CalendarStep.Week => 522,
            CalendarStep.Day => 3653,
            _ => 17568,
        };

        var rates = (root["exchangeRates"]?.Entries() ?? [])
            .DistinctBy(rate => rate.Name.ToUpperInvariant())
            .ToDictionary(rate => rate.Name.ToUpperInvariant(), rate => rate.Positive());
        rates[currency] = 1;
        var series = (root["series"]?.Entries() ?? []).ConvertAll(one => ReadSeries(one, rates, currency));
        return new LiveOutlook(
            zone,
            step,
            horizon.Required("stages", Needs).Integer(1, tenYears),
            horizon["discount"]?.PositiveShare() ?? 1,
            series,
            rates,
            ReadScenarios(root["scenarios"], series),
            ReadReplan(root["replan"])
        )
        {
            Chronological = horizon["chronological"]?.Flag() ?? false,
        };
    }

    private static SeriesDefinition ReadSeries(Field field, Dictionary<string, double> rates, string currency)
    {
        var series = field.Section(
            "kind",
            "unit",
            "file",
            "column",
            "timeZone",
            "dateOrder",
            "decimalMark",
            "stamps",
            "fileUnit",
            "staleAfter"
        );
        var kind = series
            .Required("kind")
            .Choice(
                ("price", SeriesKind.Price),
                ("reserve-price", SeriesKind.ReservePrice),
                ("inflow", SeriesKind.Inflow),
                ("wind", SeriesKind.Wind),
                ("solar", SeriesKind.Solar),
                ("demand", SeriesKind.Demand),
                ("snow", SeriesKind.Snow),
                ("output", SeriesKind.Output)
            );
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
            throw unitField.Error(
                $"'{unit}' does not fit a series of kind {series.Required("kind").Text()}. Use {expected}."
            );
        }

        if (Units.Currency(unit) is { } foreign && !rates.ContainsKey(foreign))
        {
            throw unitField.Error(
                $"the series is in {foreign} and the case in {currency}. Add an exchange rate: 'exchangeRates: {{{foreign}: RATE}}', "
                    + $"in {currency} per {foreign}."
            );
        }

        var usualLag = Duration.FromDays(
            kind switch
            {
                SeriesKind.Price => 1,
                SeriesKind.ReservePrice => 35,
                SeriesKind.Snow => 14,
                _ => 3,
            }
        );
        return new SeriesDefinition(
            field.Name,
            kind,
            unit,
            series["file"]?.Text(),
            series["column"]?.Text(),
            series["staleAfter"]?.Duration() ?? usualLag
        )
        {
            Line = field.Line,
            Hints = FileHints.Read(name => series[name]?.Text(), (name, cause) => series.Required(name).Error(cause)),
        };
    }

    private static ScenarioSettings ReadScenarios(Field? field, List<SeriesDefinition> series)
    {
        var given = field?.Section(
            "paths",
            "priceStates",
            "inflowStates",
            "otherStates",
            "seed",
            "graph",
            "nodes",
            "branching",
            "subtrees",
            "models"
        );
        var usual = new ScenarioSettings();
        var graph = given?["graph"]?.Choice(
            ("lattice", GraphKind.Lattice),
            ("k-means", GraphKind.KMeans),
            ("n-level", GraphKind.NLevel),
            ("forward", GraphKind.Forward),
            ("recombining", GraphKind.Recombining)
        ) ?? usual.Graph;
        given?.Refuse("belongs to 'graph: k-means'.", graph == GraphKind.KMeans ? [] : ["nodes"]);
        given?.Refuse(
            "belongs to 'graph: n-level', 'forward' or 'recombining'.",
            graph >= GraphKind.NLevel ? [] : ["branching"]
        );
        given?.Refuse("belongs to 'graph: recombining'.", graph == GraphKind.Recombining ? [] : ["subtrees"]);
        return new ScenarioSettings(
            given?["paths"]?.Integer(100, 100_000) ?? usual.Paths,
            given?["priceStates"]?.Integer(1, 51) ?? usual.PriceStates,
            given?["inflowStates"]?.Integer(1, 15) ?? usual.InflowStates,
            given?["otherStates"]?.Integer(1, 7) ?? usual.OtherStates,
            given?["seed"]?.Integer(0, int.MaxValue) ?? usual.Seed
        )
        {
            Graph = graph,
            Nodes = given?["nodes"]?.Integer(1, 200) ?? usual.Nodes,
            Branching = given?["branching"]?.OneOrMore().ConvertAll(count => count.Integer(1, 50)) is [_, ..] branching
                ? branching
                : null,
            Subtrees = given?["subtrees"]?.Integer(1, 50) ?? usual.Subtrees,
            Models = (given?["models"]?.Entries() ?? []).ToDictionary(
                model => model.Name,
                model => ReadModel(model, series[model.Find(model.Name, series.ConvertAll(one => one.Name), "series")])
            ),
        };
    }

    private static ModelKind ReadModel(Field field, SeriesDefinition series)
    {
        (string, ModelKind)[] others = series switch
        {
            { IsPrice: true } =>
            [
                ("mean-reversion", ModelKind.MeanReversion),
                ("arma", ModelKind.Arma),
                ("arima", ModelKind.Arima),
                ("garch", ModelKind.Garch),
            ],
            { Kind: SeriesKind.Wind } => [("laplace", ModelKind.Laplace)],
            { Kind: SeriesKind.Inflow } =>
            [
                ("periodic", ModelKind.Periodic),
                ("history", ModelKind.History),
                ("levels", ModelKind.Levels),
            ],
            _ => [],
        };
        return field.Choice([("factors", ModelKind.Factors), .. others]);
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
            given?["flowChange"]?.NonNegative() ?? usual.FlowChange
        );
    }
}
