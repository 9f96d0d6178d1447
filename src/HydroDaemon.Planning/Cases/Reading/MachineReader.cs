namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads what moves water: turbines, pumps and gates.</summary>
internal sealed class MachineReader(
    AssetFields fields,
    ThermalReader thermal,
    Waterways waterways,
    IReadOnlyList<Reservoir> reservoirs
)
{
    private readonly ValueReader values = fields.Values;
    private readonly HashSet<int> reversed = [];
    private readonly HashSet<int> burning = [];

    public Turbine ReadTurbine(Field field)
    {
        var item = field.Section(
            "from",
            "to",
            "maxMw",
            "minMw",
            "kwhPerM3",
            "cost",
            "zone",
            "meter",
            "efficiencyCurve",
            "head",
            "travelHours",
            "fuel",
            "fuelPerMwh",
            "commitment",
            "fullCost"
        );
        var from = waterways.Find(item.Required("from"));
        var unit = waterways.Unit(from);
        var unitsPerMwh = UnitsPerMwh(item, unit);
        List<(Field Field, string Name, double Share)> targets =
            item["to"] is not { } to ? []
            : to.IsMap ? to.Entries().ConvertAll(target => (target, target.Name, target.Share()))
            : [(to, to.Text(), 1)];
        if (targets.Sum(target => target.Share) is var sum and > 1 + 1e-9)
        {
            throw item.Required("to")
                .Error($"the shares add up to {sum:0.######}, which is more water than the turbine takes.");
        }

        var arrivals = targets.ConvertAll(target =>
        {
            var index = waterways.Connect(from, target.Field, target.Name);
            return new Arrival(index, unitsPerMwh * target.Share * unit.In(waterways.Unit(index)));
        });
        var (maxMw, minMw) = (fields.Capacity(item), item["minMw"]?.NonNegative() ?? 0);
        var turbine = new Turbine(
            field.Name,
            from,
            unitsPerMwh,
            arrivals,
            maxMw,
            minMw,
            fields.CostOf(item),
            fields.ZoneOf(item),
            fields.MeterOf(item)
        )
        {
            Burn = thermal.BurnOf(item),
            OnOff = thermal.OnOffOf(item, isStorage: true),
            FullCost = item["fullCost"]?.Number(),
            Bands = Bands(item["efficiencyCurve"]),
            Head = item["head"] is { } head ? ReadHead(head, reservoirs[from], maxMw) : null,
            TravelHours = Waterways.TravelHours(item["travelHours"], item["to"]),
        };
        values.Ordered(item["minMw"], new Constant(turbine.MinMw), "maxMw", turbine.MaxMw as Constant);
        _ = turbine.Burn is not null && burning.Add(from);
        return turbine;
    }

    public Pump ReadPump(Field field)
    {
        var item = field.Section(
            "to",
            "from",
            "maxMw",
            "efficiency",
            "kwhPerM3",
            "cost",
            "zone",
            "meter",
            "gridFee",
            "reverses",
            "commitment"
        );
        var to = waterways.Find(item.Required("to"));
        var unit = waterways.Unit(to);
        if (unit.IsVolume)
        {
            item.Refuse(
                "is for reservoirs counted in energy. With hm3, give the kwhPerM3 that the pump uses.",
                "efficiency"
            );
        }

        var lifted = UnitsPerMwh(item, unit) * (unit.IsVolume ? 1 : Efficiency(item.Required("efficiency"), to));
        Arrival? source = null;
        if (item["from"] is { } from)
        {
            var index = waterways.Alike(to, from, from.Text());
            source =
                index != to
                    ? new Arrival(index, lifted * unit.In(waterways.Unit(index)))
                    : throw from.Error("a pump cannot fill the reservoir it draws from.");
        }

        return new Pump(
            field.Name,
            new Arrival(to, lifted),
            source,
            fields.Capacity(item),
            fields.CostOf(item),
            fields.ZoneOf(item),
            fields.MeterOf(item)
        )
        {
            OnOff = thermal.OnOffOf(item, isStorage: true),
            GridFee = values.Signed(item["gridFee"], ValueReader.Money) ?? Value.Zero,
            Reverses =
                item["reverses"] is not { } twin ? null
                : twin.Reference(fields.Names("turbines"), "turbine") is var turbine && reversed.Add(turbine) ? turbine
                : throw twin.Error($"another pump already reverses '{twin.Text()}'."),
        };
    }

    public Gate ReadGate(Field field)
    {
        var item = field.Section("from", "to", "minFlow", "maxFlow", "cost", "travelHours");
        var from = waterways.Find(item.Required("from"));
        var gate = new Gate(
            field.Name,
            from,
            item["to"] is { } to ? waterways.Connect(from, to, to.Text()) : null,
            values.NonNegative(item["minFlow"], waterways.Unit(from).RateUnit) ?? Value.Zero,
            values.NonNegative(item["maxFlow"], waterways.Unit(from).RateUnit),
            values.NonNegative(item["cost"], null) ?? Value.Zero,
            Waterways.TravelHours(item["travelHours"], item["to"])
        );
        values.Ordered(item["minFlow"], gate.MinFlow, "maxFlow", gate.MaxFlow);
        return gate;
    }

    private static double UnitsPerMwh(Section machine, StorageUnit unit)
    {
        if (unit.IsVolume)
        {
            // 1 kWh/m³ is 1,000 MWh/hm³.
            return 1
                / (
                    1000
                    * machine.Required("kwhPerM3", ": a reservoir in hm3 needs it to turn water into energy").Positive()
                );
        }

        machine.Refuse($"is for reservoirs in hm3, and this one is in {unit.Name}.", "kwhPerM3");
        return unit.PerRateHour;
    }

    private static List<LoadBand> Bands(Field? curve)
    {
        var points = (curve?.Items() ?? [])
            .ConvertAll(item => (Field: item, Point: item.Section("mw", "efficiency")))
            .ConvertAll(one =>
                (
                    one.Field,
                    Mw: one.Point.Required("mw").Positive(),
                    Efficiency: one.Point.Required("efficiency").PositiveShare()
                )
            );
        foreach (var (before, point) in points.Zip(points.Skip(1)).Where(pair => pair.Second.Mw <= pair.First.Mw))
        {
            throw point.Field.Error($"the points must rise in mw, but {point.Mw} comes after {before.Mw}.");
        }

        // The envelope: a block stands for many hours, so it can mix two points of the curve, or one with standing still.
        var (bands, mw, water) = (new List<LoadBand>(), 0.0, 0.0);
        while (points.FindAll(point => point.Mw > mw) is [_, ..] ahead)
        {
            var next = ahead.MinBy(point => (((point.Mw / point.Efficiency) - water) / (point.Mw - mw), -point.Mw));
            bands.Add(new LoadBand(next.Mw, ((next.Mw / next.Efficiency) - water) / (next.Mw - mw)));
            (mw, water) = (next.Mw, next.Mw / next.Efficiency);
        }

        return bands;
    }

    private Head ReadHead(Field field, Reservoir lake, Value maxMw)
    {
        var item = field.Section("nominalM", "tailwaterM", "usualMw");
        var (curve, tailwater) = (
            lake.Curve ?? throw field.Error($"this needs a levelCurve on the reservoir '{lake.Name}'."),
            item.Required("tailwaterM")
        );
        return lake.IsIntake ? throw field.Error($"'{lake.Name}' holds no water, so its head cannot change.")
            : tailwater.Number() >= curve.MetresAt(0)
                ? throw tailwater.Error($"must lie below the empty reservoir, at {curve.MetresAt(0):0.##} m.")
            : new Head(
                item.Required("nominalM").Positive(),
                tailwater.Number(),
                values.NonNegative(item["usualMw"], "MW")
                    ?? maxMw.Map(mw => mw / 4)
                    ?? throw field.Error("'usualMw' is missing.")
            );
    }

    // Air that is burnt with fuel gives more than it took.
    private double Efficiency(Field field, int lake) =>
        burning.Contains(lake) ? field.Positive() : field.PositiveShare();
}
