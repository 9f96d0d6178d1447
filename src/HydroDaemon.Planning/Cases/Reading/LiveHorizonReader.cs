using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the horizon, the series and the settings of a live case.</summary>
internal static class LiveHorizonReader
{
    public static LiveHorizon Read(CaseSection root, CaseSection horizon, string currency)
    {
        const string Needs = ": a live case needs timeZone, step and stages, an explicit one stageHours";
        var zoneField = horizon.GetRequired("timeZone", Needs);
        horizon.RejectFields("belongs to an explicit case. A live case derives its blocks from the series.", "blocks");
        var zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(zoneField.AsText())
            ?? throw zoneField.CreateError(FileHints.DescribeUnknownZone(zoneField.AsText()));
        var step = horizon
            .GetRequired("step", Needs)
            .AsChoice(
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

        var rates = (root["exchangeRates"]?.AsEntries() ?? [])
            .DistinctBy(rate => rate.Name.ToUpperInvariant())
            .ToDictionary(rate => rate.Name.ToUpperInvariant(), rate => rate.AsPositive());
        rates[currency] = 1;
        var series = (root["series"]?.AsEntries() ?? []).ConvertAll(one => ReadSeries(one, rates, currency));
        return new LiveHorizon(
            zone,
            step,
            horizon.GetRequired("stages", Needs).AsInteger(1, tenYears),
            horizon["discount"]?.AsPositiveShare() ?? 1,
            series,
            rates,
            ReadScenarios(root["scenarios"], series),
            ReadReplan(root["replan"])
        )
        {
            Chronological = horizon["chronological"]?.AsBoolean() ?? false,
        };
    }

    private static SeriesDefinition ReadSeries(CaseField field, Dictionary<string, double> rates, string currency)
    {
        var series = field.AsSection(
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
            .GetRequired("kind")
            .AsChoice(
                ("price", SeriesKind.Price),
                ("reserve-price", SeriesKind.ReservePrice),
                ("inflow", SeriesKind.Inflow),
                ("wind", SeriesKind.Wind),
                ("solar", SeriesKind.Solar),
                ("demand", SeriesKind.Demand),
                ("snow", SeriesKind.Snow),
                ("output", SeriesKind.Output)
            );
        var unitField = series.GetRequired("unit");
        var unit = Units.Canonicalize(unitField.AsText());
        var expected = kind switch
        {
            SeriesKind.Price when Units.CurrencyOf(unit) is null => $"{currency}/MWh",
            SeriesKind.ReservePrice when Units.CurrencyOf(unit) is null => $"{currency}/MW/h",
            SeriesKind.Inflow when unit is not ("m3/s" or "MW") => "m3/s or MW",
            SeriesKind.Wind or SeriesKind.Solar or SeriesKind.Demand or SeriesKind.Output when unit != "MW" => "MW",
            _ => null,
        };
        if (expected is not null)
        {
            throw unitField.CreateError(
                $"'{unit}' does not fit a series of kind {series.GetRequired("kind").AsText()}. Use {expected}."
            );
        }

        if (Units.CurrencyOf(unit) is { } foreign && !rates.ContainsKey(foreign))
        {
            throw unitField.CreateError(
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
            series["file"]?.AsText(),
            series["column"]?.AsText(),
            series["staleAfter"]?.AsDuration() ?? usualLag
        )
        {
            Line = field.Line,
            Hints = FileHints.Read(
                name => series[name]?.AsText(),
                (name, cause) => series.GetRequired(name).CreateError(cause)
            ),
        };
    }

    private static ScenarioSettings ReadScenarios(CaseField? field, List<SeriesDefinition> series)
    {
        var given = field?.AsSection(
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
        var graph = given?["graph"]?.AsChoice(
            ("lattice", GraphKind.Lattice),
            ("k-means", GraphKind.KMeans),
            ("n-level", GraphKind.NLevel),
            ("forward", GraphKind.Forward),
            ("recombining", GraphKind.Recombining)
        ) ?? usual.Graph;
        given?.RejectFields("belongs to 'graph: k-means'.", graph == GraphKind.KMeans ? [] : ["nodes"]);
        given?.RejectFields(
            "belongs to 'graph: n-level', 'forward' or 'recombining'.",
            graph >= GraphKind.NLevel ? [] : ["branching"]
        );
        given?.RejectFields("belongs to 'graph: recombining'.", graph == GraphKind.Recombining ? [] : ["subtrees"]);
        return new ScenarioSettings(
            given?["paths"]?.AsInteger(100, 100_000) ?? usual.Paths,
            given?["priceStates"]?.AsInteger(1, 51) ?? usual.PriceStates,
            given?["inflowStates"]?.AsInteger(1, 15) ?? usual.InflowStates,
            given?["otherStates"]?.AsInteger(1, 7) ?? usual.OtherStates,
            given?["seed"]?.AsInteger(0, int.MaxValue) ?? usual.Seed
        )
        {
            Graph = graph,
            Nodes = given?["nodes"]?.AsInteger(1, 200) ?? usual.Nodes,
            Branching = given?["branching"]?.AsOneOrMore().ConvertAll(count => count.AsInteger(1, 50))
                is [_, ..] branching
                ? branching
                : null,
            Subtrees = given?["subtrees"]?.AsInteger(1, 50) ?? usual.Subtrees,
            Models = (given?["models"]?.AsEntries() ?? []).ToDictionary(
                model => model.Name,
                model =>
                    ReadModel(model, series[model.FindIndex(model.Name, series.ConvertAll(one => one.Name), "series")])
            ),
        };
    }

    private static ModelKind ReadModel(CaseField field, SeriesDefinition series)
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
        return field.AsChoice([("factors", ModelKind.Factors), .. others]);
    }

    private static ReplanSettings ReadReplan(CaseField? field)
    {
        var given = field?.AsSection("at", "settle", "levelTolerance", "priceChange", "flowChange");
        var usual = ReplanSettings.Default;
        var times = given?["at"]?.AsOneOrMore().Select(time => time.AsTimeOfDay()).Distinct().Order().ToList();
        return new ReplanSettings(
            times is []
                ? throw given!.GetRequired("at").CreateError("give at least one time.")
                : times ?? usual.ScheduledTimes,
            given?["settle"]?.AsDuration() ?? usual.QuietPeriod,
            given?["levelTolerance"]?.AsShare() ?? usual.LevelTolerance,
            given?["priceChange"]?.AsNonNegative() ?? usual.PriceChange,
            given?["flowChange"]?.AsNonNegative() ?? usual.FlowChange
        );
    }
}
