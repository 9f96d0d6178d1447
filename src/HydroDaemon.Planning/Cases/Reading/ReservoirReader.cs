namespace HydroDaemon.Planning.Cases.Reading;

internal sealed class ReservoirReader(AssetFields fields, Waterways waterways)
{
    private readonly ValueReader values = fields.Values;

    public Reservoir Read(Field field)
    {
        var item = field.Section(
            "unit",
            "min",
            "max",
            "initial",
            "inflow",
            "spillTo",
            "minSpill",
            "maxSpill",
            "spillCost",
            "endMin",
            "endMax",
            "endValue",
            "spillTravelHours",
            "minOutflow",
            "floodRoom",
            "maxRisePerDay",
            "maxFallPerDay",
            "autoregression",
            "levelCurve",
            "trajectory",
            "minM",
            "maxM",
            "initialM",
            "endMinM",
            "endMaxM",
            "trajectoryM"
        );
        var (unit, curve) = (Waterways.UnitOf(field), item["levelCurve"] is { } points ? ReadCurve(points) : null);
        var max = Level("max") ?? values.NonNegative(item.Required("max"), unit.Name)!;
        var reservoir = new Reservoir(
            field.Name,
            unit,
            Level("min") ?? Value.Zero,
            max,
            Number("initial") ?? (max is Constant { Number: 0 } ? 0 : item.Required("initial").NonNegative()),
            (
                fields.Live is null
                    ? values.Signed(item["inflow"], null)
                    : values.NonNegative(item["inflow"], unit.RateUnit)
            ) ?? Value.Zero,
            item["spillTo"] is { } target ? waterways.Connect(waterways.Find(field.Name), target, target.Text()) : null,
            values.NonNegative(item["minSpill"], unit.RateUnit) ?? Value.Zero,
            values.NonNegative(item["maxSpill"], unit.RateUnit),
            values.Signed(item["spillCost"], null) ?? Value.Zero,
            Number("endMin"),
            Number("endMax"),
            item["endValue"]?.Number()
        )
        {
            SpillTravelHours = Waterways.TravelHours(item["spillTravelHours"], item["spillTo"]),
            MinOutflow = values.NonNegative(item["minOutflow"], unit.RateUnit),
            FloodRoom = values.NonNegative(item["floodRoom"], unit.Name),
            MaxRisePerDay = values.NonNegative(item["maxRisePerDay"], unit.Name),
            MaxFallPerDay = values.NonNegative(item["maxFallPerDay"], unit.Name),
            Autoregression = item["autoregression"] is { } memory ? ReadAutoregression(memory) : null,
            Curve = curve,
            Trajectory = Level("trajectory")
                ?? (curve is null ? null : max.Map(top => top / 2) ?? throw field.Error("'trajectory' is missing.")),
        };
        item.Refuse(
            "is for a reservoir that holds water.",
            reservoir.IsIntake ? ["floodRoom", "maxRisePerDay", "maxFallPerDay"] : []
        );
        item.Refuse("needs a levelCurve.", curve is null ? ["trajectory"] : []);
        values.Ordered(Given("min"), reservoir.Min, "max", max);
        values.Ordered(item["floodRoom"], reservoir.FloodRoom, "max", max);
        values.Ordered(item["minSpill"], reservoir.MinSpill, "maxSpill", reservoir.MaxSpill);
        var highest = max is Constant ? max : null;
        values.Ordered(Given("initial"), new Constant(reservoir.Initial), "max", highest);
        values.Ordered(Given("trajectory"), reservoir.Trajectory, "max", highest);
        values.Ordered(Given("endMin"), new Constant(reservoir.EndMin ?? 0), "max", highest);
        values.Ordered(
            Given("endMin"),
            new Constant(reservoir.EndMin ?? 0),
            "endMax",
            reservoir.EndMax is { } endMax ? new Constant(endMax) : null
        );
        return reservoir;

        Field? Given(string name) =>
            item[$"{name}M"] is not { } metres ? item[name]
            : item[name] is not null ? throw metres.Error($"cannot stand beside '{name}'.")
            : curve is null ? throw metres.Error("needs a levelCurve, to turn metres into content.")
            : metres;

        double Content(Field at, double metres) =>
            curve!.Metres[0] <= metres && metres <= curve.Metres[^1]
                ? curve.ContentAt(metres)
                : throw at.Error(
                    $"{metres} m lies outside the levelCurve, which runs from {curve.Metres[0]} to {curve.Metres[^1]} m."
                );

        double? Number(string name) =>
            Given(name) is not { } given ? null
            : given.Name == name ? given.NonNegative()
            : Content(given, given.Number());

        Value? Level(string name) =>
            Given(name) is not { } given ? null
            : given.Name == name ? values.NonNegative(given, unit.Name)
            : values.Signed(given, null)!.Map(metres => Content(given, metres))
                ?? throw given.Error("a level in metres cannot come from a series.");
    }

    private static LevelCurve ReadCurve(Field field)
    {
        var points = field
            .Items()
            .ConvertAll(item => (Field: item, Point: item.Section("m", "content")))
            .ConvertAll(one =>
                (
                    one.Field,
                    Metres: one.Point.Required("m").Number(),
                    Content: one.Point.Required("content").NonNegative()
                )
            );
        points.Sort((a, b) => a.Metres.CompareTo(b.Metres));
        foreach (
            var (_, point) in points
                .Zip(points.Skip(1))
                .Where(pair => pair.Second.Metres == pair.First.Metres || pair.Second.Content <= pair.First.Content)
        )
        {
            throw point.Field.Error("the content must rise with the level.");
        }

        return points.Count >= 2
            ? new LevelCurve([.. points.Select(point => point.Metres)], [.. points.Select(point => point.Content)])
            : throw field.Error("a curve needs at least two points, such as {m: 2200, content: 0}.");
    }

    private Autoregression ReadAutoregression(Field field)
    {
        var item = field.Section("coefficient", "lastInflow");
        return fields.Live is null
            ? new Autoregression(
                values.Signed(item.Required("coefficient"), null)!,
                item.Required("lastInflow").Number()
            )
            : throw field.Error(
                "belongs to an explicit case. A live case fits it from the series; see scenarios.models."
            );
    }
}
