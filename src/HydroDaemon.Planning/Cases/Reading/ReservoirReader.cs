namespace HydroDaemon.Planning.Cases.Reading;

internal sealed class ReservoirReader(AssetFieldReader fields, WaterwayNetwork waterways)
{
    private readonly ParameterReader values = fields.Parameters;

    public Reservoir Read(CaseField field)
    {
        var item = field.AsSection(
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
        var (unit, curve) = (
            WaterwayNetwork.UnitOf(field),
            item["levelCurve"] is { } points ? ReadCurve(points) : null
        );
        var max = Level("max") ?? values.ReadNonNegative(item.GetRequired("max"), unit.Name)!;
        var reservoir = new Reservoir(
            field.Name,
            unit,
            Level("min") ?? Parameter.Zero,
            max,
            Number("initial")
                ?? (max is ConstantParameter { Number: 0 } ? 0 : item.GetRequired("initial").AsNonNegative()),
            (
                fields.Live is null
                    ? values.ReadSigned(item["inflow"], null)
                    : values.ReadNonNegative(item["inflow"], unit.FlowUnit)
            ) ?? Parameter.Zero,
            item["spillTo"] is { } target
                ? waterways.Connect(waterways.Find(field.Name), target, target.AsText())
                : null,
            values.ReadNonNegative(item["minSpill"], unit.FlowUnit) ?? Parameter.Zero,
            values.ReadNonNegative(item["maxSpill"], unit.FlowUnit),
            values.ReadSigned(item["spillCost"], null) ?? Parameter.Zero,
            Number("endMin"),
            Number("endMax"),
            item["endValue"]?.AsNumber()
        )
        {
            SpillTravelHours = WaterwayNetwork.TravelHours(item["spillTravelHours"], item["spillTo"]),
            MinOutflow = values.ReadNonNegative(item["minOutflow"], unit.FlowUnit),
            FloodRoom = values.ReadNonNegative(item["floodRoom"], unit.Name),
            MaxRisePerDay = values.ReadNonNegative(item["maxRisePerDay"], unit.Name),
            MaxFallPerDay = values.ReadNonNegative(item["maxFallPerDay"], unit.Name),
            Autoregression = item["autoregression"] is { } memory ? ReadAutoregression(memory) : null,
            LevelCurve = curve,
            Trajectory = Level("trajectory")
                ?? (
                    curve is null
                        ? null
                        : max.Map(top => top / 2) ?? throw field.CreateError("'trajectory' is missing.")
                ),
        };
        item.RejectFields(
            "is for a reservoir that holds water.",
            reservoir.IsIntake ? ["floodRoom", "maxRisePerDay", "maxFallPerDay"] : []
        );
        item.RejectFields("needs a levelCurve.", curve is null ? ["trajectory"] : []);
        values.RequireOrdered(Given("min"), reservoir.Min, "max", max);
        values.RequireOrdered(item["floodRoom"], reservoir.FloodRoom, "max", max);
        values.RequireOrdered(item["minSpill"], reservoir.MinSpill, "maxSpill", reservoir.MaxSpill);
        var highest = max is ConstantParameter ? max : null;
        values.RequireOrdered(Given("initial"), new ConstantParameter(reservoir.InitialLevel), "max", highest);
        values.RequireOrdered(Given("trajectory"), reservoir.Trajectory, "max", highest);
        values.RequireOrdered(Given("endMin"), new ConstantParameter(reservoir.EndMin ?? 0), "max", highest);
        values.RequireOrdered(
            Given("endMin"),
            new ConstantParameter(reservoir.EndMin ?? 0),
            "endMax",
            reservoir.EndMax is { } endMax ? new ConstantParameter(endMax) : null
        );
        return reservoir;

        CaseField? Given(string name) =>
            item[$"{name}M"] is not { } metres ? item[name]
            : item[name] is not null ? throw metres.CreateError($"cannot stand beside '{name}'.")
            : curve is null ? throw metres.CreateError("needs a levelCurve, to turn metres into content.")
            : metres;

        double Content(CaseField at, double metres) =>
            curve!.Metres[0] <= metres && metres <= curve.Metres[^1]
                ? curve.ContentAt(metres)
                : throw at.CreateError(
                    $"{metres} m lies outside the levelCurve, which runs from {curve.Metres[0]} to {curve.Metres[^1]} m."
                );

        double? Number(string name) =>
            Given(name) is not { } given ? null
            : given.Name == name ? given.AsNonNegative()
            : Content(given, given.AsNumber());

        Parameter? Level(string name) =>
            Given(name) is not { } given ? null
            : given.Name == name ? values.ReadNonNegative(given, unit.Name)
            : values.ReadSigned(given, null)!.Map(metres => Content(given, metres))
                ?? throw given.CreateError("a level in metres cannot come from a series.");
    }

    private static LevelCurve ReadCurve(CaseField field)
    {
        var points = field
            .AsList()
            .ConvertAll(item => (Field: item, Point: item.AsSection("m", "content")))
            .ConvertAll(one =>
                (
                    one.Field,
                    Metres: one.Point.GetRequired("m").AsNumber(),
                    Content: one.Point.GetRequired("content").AsNonNegative()
                )
            );
        points.Sort((a, b) => a.Metres.CompareTo(b.Metres));
        foreach (
            var (_, point) in points
                .Zip(points.Skip(1))
                .Where(pair => pair.Second.Metres == pair.First.Metres || pair.Second.Content <= pair.First.Content)
        )
        {
            throw point.Field.CreateError("the content must rise with the level.");
        }

        return points.Count >= 2
            ? new LevelCurve([.. points.Select(point => point.Metres)], [.. points.Select(point => point.Content)])
            : throw field.CreateError("a curve needs at least two points, such as {m: 2200, content: 0}.");
    }

    private Autoregression ReadAutoregression(CaseField field)
    {
        var item = field.AsSection("coefficient", "lastInflow");
        return fields.Live is null
            ? new Autoregression(
                values.ReadSigned(item.GetRequired("coefficient"), null)!,
                item.GetRequired("lastInflow").AsNumber()
            )
            : throw field.CreateError(
                "belongs to an explicit case. A live case fits it from the series; see scenarios.models."
            );
    }
}
