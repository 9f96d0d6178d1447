namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads what moves water: turbines, pumps and gates.</summary>
internal sealed class MachineReader(
    AssetFieldReader fields,
    ThermalReader thermal,
    WaterwayNetwork waterways,
    IReadOnlyList<Reservoir> reservoirs
)
{
    private readonly ParameterReader values = fields.Parameters;
    private readonly HashSet<int> reversed = [];
    private readonly HashSet<int> burning = [];

    public Turbine ReadTurbine(CaseField field)
    {
        var item = field.AsSection(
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
        var from = waterways.Find(item.GetRequired("from"));
        var unit = waterways.Unit(from);
        var unitsPerMwh = UnitsPerMwh(item, unit);
        List<(CaseField Field, string Name, double Share)> targets =
            item["to"] is not { } to ? []
            : to.IsMap ? to.AsEntries().ConvertAll(target => (target, target.Name, target.AsShare()))
            : [(to, to.AsText(), 1)];
        if (targets.Sum(target => target.Share) is var sum and > 1 + 1e-9)
        {
            throw item.GetRequired("to")
                .CreateError($"the shares add up to {sum:0.######}, which is more water than the turbine takes.");
        }

        var arrivals = targets.ConvertAll(target =>
        {
            var index = waterways.Connect(from, target.Field, target.Name);
            return new WaterTransfer(
                index,
                unitsPerMwh * target.Share * unit.ConversionFactorTo(waterways.Unit(index))
            );
        });
        var (maxMw, minMw) = (fields.ReadCapacity(item), item["minMw"]?.AsNonNegative() ?? 0);
        var turbine = new Turbine(
            field.Name,
            from,
            unitsPerMwh,
            arrivals,
            maxMw,
            minMw,
            fields.ReadCost(item),
            fields.ReadZone(item),
            fields.ReadMeter(item)
        )
        {
            Fuel = thermal.BurnOf(item),
            Commitment = thermal.OnOffOf(item, isStorage: true),
            FullCost = item["fullCost"]?.AsNumber(),
            EfficiencySegments = Bands(item["efficiencyCurve"]),
            Head = item["head"] is { } head ? ReadHead(head, reservoirs[from], maxMw) : null,
            TravelHours = WaterwayNetwork.TravelHours(item["travelHours"], item["to"]),
        };
        values.RequireOrdered(
            item["minMw"],
            new ConstantParameter(turbine.MinMw),
            "maxMw",
            turbine.MaxMw as ConstantParameter
        );
        _ = turbine.Fuel is not null && burning.Add(from);
        return turbine;
    }

    public Pump ReadPump(CaseField field)
    {
        var item = field.AsSection(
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
        var to = waterways.Find(item.GetRequired("to"));
        var unit = waterways.Unit(to);
        if (unit.IsVolume)
        {
            item.RejectFields(
                "is for reservoirs counted in energy. With hm3, give the kwhPerM3 that the pump uses.",
                "efficiency"
            );
        }

        var lifted = UnitsPerMwh(item, unit) * (unit.IsVolume ? 1 : Efficiency(item.GetRequired("efficiency"), to));
        WaterTransfer? source = null;
        if (item["from"] is { } from)
        {
            var index = waterways.Alike(to, from, from.AsText());
            source =
                index != to
                    ? new WaterTransfer(index, lifted * unit.ConversionFactorTo(waterways.Unit(index)))
                    : throw from.CreateError("a pump cannot fill the reservoir it draws from.");
        }

        return new Pump(
            field.Name,
            new WaterTransfer(to, lifted),
            source,
            fields.ReadCapacity(item),
            fields.ReadCost(item),
            fields.ReadZone(item),
            fields.ReadMeter(item)
        )
        {
            Commitment = thermal.OnOffOf(item, isStorage: true),
            GridFee = values.ReadSigned(item["gridFee"], ParameterReader.Money) ?? Parameter.Zero,
            ReversibleTurbine =
                item["reverses"] is not { } twin ? null
                : twin.AsIndexIn(fields.NamesIn("turbines"), "turbine") is var turbine && reversed.Add(turbine)
                    ? turbine
                : throw twin.CreateError($"another pump already reverses '{twin.AsText()}'."),
        };
    }

    public Gate ReadGate(CaseField field)
    {
        var item = field.AsSection("from", "to", "minFlow", "maxFlow", "cost", "travelHours");
        var from = waterways.Find(item.GetRequired("from"));
        var gate = new Gate(
            field.Name,
            from,
            item["to"] is { } to ? waterways.Connect(from, to, to.AsText()) : null,
            values.ReadNonNegative(item["minFlow"], waterways.Unit(from).FlowUnit) ?? Parameter.Zero,
            values.ReadNonNegative(item["maxFlow"], waterways.Unit(from).FlowUnit),
            values.ReadNonNegative(item["cost"], null) ?? Parameter.Zero,
            WaterwayNetwork.TravelHours(item["travelHours"], item["to"])
        );
        values.RequireOrdered(item["minFlow"], gate.MinFlow, "maxFlow", gate.MaxFlow);
        return gate;
    }

    private static double UnitsPerMwh(CaseSection machine, StorageUnit unit)
    {
        if (unit.IsVolume)
        {
            // 1 kWh/m³ is 1,000 MWh/hm³.
            return 1
                / (
                    1000
                    * machine
                        .GetRequired("kwhPerM3", ": a reservoir in hm3 needs it to turn water into energy")
                        .AsPositive()
                );
        }

        machine.RejectFields($"is for reservoirs in hm3, and this one is in {unit.Name}.", "kwhPerM3");
        return unit.ContentPerFlowHour;
    }

    private static List<EfficiencySegment> Bands(CaseField? curve)
    {
        var points = (curve?.AsList() ?? [])
            .ConvertAll(item => (Field: item, Point: item.AsSection("mw", "efficiency")))
            .ConvertAll(one =>
                (
                    one.Field,
                    Mw: one.Point.GetRequired("mw").AsPositive(),
                    Efficiency: one.Point.GetRequired("efficiency").AsPositiveShare()
                )
            );
        foreach (var (before, point) in points.Zip(points.Skip(1)).Where(pair => pair.Second.Mw <= pair.First.Mw))
        {
            throw point.Field.CreateError($"the points must rise in mw, but {point.Mw} comes after {before.Mw}.");
        }

        // The envelope: a block stands for many hours, so it can mix two points of the curve, or one with standing still.
        var (bands, mw, water) = (new List<EfficiencySegment>(), 0.0, 0.0);
        while (points.FindAll(point => point.Mw > mw) is [_, ..] ahead)
        {
            var next = ahead.MinBy(point => (((point.Mw / point.Efficiency) - water) / (point.Mw - mw), -point.Mw));
            bands.Add(new EfficiencySegment(next.Mw, ((next.Mw / next.Efficiency) - water) / (next.Mw - mw)));
            (mw, water) = (next.Mw, next.Mw / next.Efficiency);
        }

        return bands;
    }

    private Head ReadHead(CaseField field, Reservoir lake, Parameter maxMw)
    {
        var item = field.AsSection("nominalM", "tailwaterM", "usualMw");
        var (curve, tailwater) = (
            lake.LevelCurve ?? throw field.CreateError($"this needs a levelCurve on the reservoir '{lake.Name}'."),
            item.GetRequired("tailwaterM")
        );
        return lake.IsIntake ? throw field.CreateError($"'{lake.Name}' holds no water, so its head cannot change.")
            : tailwater.AsNumber() >= curve.MetresAt(0)
                ? throw tailwater.CreateError($"must lie below the empty reservoir, at {curve.MetresAt(0):0.##} m.")
            : new Head(
                item.GetRequired("nominalM").AsPositive(),
                tailwater.AsNumber(),
                values.ReadNonNegative(item["usualMw"], "MW")
                    ?? maxMw.Map(mw => mw / 4)
                    ?? throw field.CreateError("'usualMw' is missing.")
            );
    }

    // Air that is burnt with fuel gives more than it took.
    private double Efficiency(CaseField field, int lake) =>
        burning.Contains(lake) ? field.AsPositive() : field.AsPositiveShare();
}
