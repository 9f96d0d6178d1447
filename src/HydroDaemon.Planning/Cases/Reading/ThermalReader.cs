namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads what burns fuel, and what is switched on and off.</summary>
internal sealed class ThermalReader(CaseSection root, AssetFieldReader fields)
{
    private const double Ever = 1e6;

    private readonly ParameterReader values = fields.Parameters;

    public Generator ReadThermal(CaseField field)
    {
        var item = field.AsSection(
            "minMw",
            "maxMw",
            "cost",
            "zone",
            "fuel",
            "fuelPerMwh",
            "costSteps",
            "commitment",
            "fullCost",
            "meter"
        );
        item.RejectFields(
            "is a duty to run. The least load of a unit that may stop is commitment.minMw.",
            item["commitment"] is null ? [] : ["minMw"]
        );
        item.RejectFields("tells whether a unit with a commitment is on.", item["commitment"] is null ? ["meter"] : []);
        var thermal = new Generator(
            field.Name,
            values.ReadNonNegative(item["minMw"], "MW") ?? Parameter.Zero,
            fields.ReadCapacity(item),
            fields.ReadCost(item),
            fields.ReadZone(item)
        )
        {
            IsThermal = true,
            Fuel = BurnOf(item),
            CostSteps = Steps(item["costSteps"]),
            Commitment = OnOffOf(item, isStorage: false),
            FullCost = item["fullCost"]?.AsNumber(),
            Meter = fields.ReadMeter(item),
        };
        values.RequireOrdered(item["minMw"], thermal.MinMw, "maxMw", thermal.MaxMw);
        return thermal;
    }

    public FuelUse? BurnOf(CaseSection machine)
    {
        if (machine["fuel"] is not { } name)
        {
            machine.RejectFields("needs a 'fuel'.", "fuelPerMwh");
            return null;
        }

        var fuel = (root["fuels"]?.AsEntries() ?? [])[name.AsIndexIn(fields.NamesIn("fuels"), "fuel")]
            .AsSection("price", "co2PerMwh");
        return new FuelUse(
            machine
                .GetRequired("fuelPerMwh", ": the MWh of fuel for one MWh of output, or 1 over the efficiency")
                .AsPositive(),
            values.ReadSigned(fuel["price"], ParameterReader.Money) ?? Parameter.Zero,
            fuel["co2PerMwh"]?.AsNonNegative() ?? 0,
            values.ReadNonNegative(root["co2Price"], null) ?? Parameter.Zero
        );
    }

    public UnitCommitment? OnOffOf(CaseSection machine, bool isStorage)
    {
        if (machine["commitment"] is not { } field)
        {
            return null;
        }

        var item = field.AsSection(
            "minMw",
            "continuous",
            "startCost",
            "minUpHours",
            "minDownHours",
            "initialMw",
            "initialHours",
            "costPerHour",
            "fuelPerHour",
            "lossMw",
            "changeCost"
        );
        item.RejectFields("is for turbines and pumps. A thermal unit has fuelPerHour.", isStorage ? [] : ["lossMw"]);
        item.RejectFields("needs a 'fuel' on the machine.", machine["fuel"] is null ? ["fuelPerHour"] : []);
        var rules = new UnitCommitment(
            Number("minMw"),
            item["continuous"]?.AsBoolean() ?? false,
            Starts(item["startCost"]),
            Number("minUpHours"),
            Number("minDownHours"),
            Number("initialMw"),
            item["initialHours"]?.AsPositive() ?? Ever
        )
        {
            CostPerHour = values.ReadNonNegative(item["costPerHour"], null) ?? Parameter.Zero,
            FuelPerHour = Number("fuelPerHour"),
            LossMw = Number("lossMw"),
            ChangeCost = Number("changeCost"),
        };
        values.RequireOrdered(
            item["minMw"],
            new ConstantParameter(rules.MinMw),
            "maxMw",
            fields.ReadCapacity(machine) as ConstantParameter
        );
        return rules.IsContinuous && rules.MinUpHours + rules.DownTimeMemoryHours > 0
            ? throw field.CreateError("a continuous capacity online has one startCost, and no least times.")
            : rules;

        double Number(string name) => item[name]?.AsNonNegative() ?? 0;
    }

    private static List<StartCost> Starts(CaseField? field)
    {
        var starts = field is not { IsList: true }
            ? [new StartCost(0, field?.AsNonNegative() ?? 0)]
            : field
                .AsList()
                .Select(one => one.AsSection("afterHours", "cost"))
                .Select(one => new StartCost(
                    one["afterHours"]?.AsNonNegative() ?? 0,
                    one.GetRequired("cost").AsNonNegative()
                ))
                .ToList();
        return
            starts is [{ AfterHours: 0 }, ..]
            && starts
                .Zip(starts.Skip(1))
                .All(pair => pair.First.AfterHours < pair.Second.AfterHours && pair.First.Cost <= pair.Second.Cost)
            ? starts
            : throw field!.CreateError("the list starts at afterHours 0, and rises in both afterHours and cost.");
    }

    private static List<CostStep> Steps(CaseField? field)
    {
        var steps = (field?.AsList() ?? [])
            .Select(one => one.AsSection("aboveMw", "extraCost"))
            .Select(one =>
                (Mw: one.GetRequired("aboveMw").AsPositive(), Extra: one.GetRequired("extraCost").AsNonNegative())
            )
            .Prepend((Mw: 0, Extra: 0))
            .ToList();
        return
        [
            .. steps.Zip(steps.Skip(1), (below, step) =>
                step.Mw > below.Mw && step.Extra >= below.Extra
                    ? new CostStep(step.Mw, step.Extra - below.Extra)
                    : throw field!.CreateError(
                        "the steps must rise in both aboveMw and extraCost, so that the cost is convex."
                    )
            ),
        ];
    }
}
