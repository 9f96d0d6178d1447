namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads what burns fuel, and what is switched on and off.</summary>
internal sealed class ThermalReader(Section root, AssetFields fields)
{
    private const double Ever = 1e6;

    private readonly ValueReader values = fields.Values;

    public Generator ReadThermal(Field field)
    {
        var item = field.Section(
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
        item.Refuse(
            "is a duty to run. The least load of a unit that may stop is commitment.minMw.",
            item["commitment"] is null ? [] : ["minMw"]
        );
        item.Refuse("tells whether a unit with a commitment is on.", item["commitment"] is null ? ["meter"] : []);
        var thermal = new Generator(
            field.Name,
            values.NonNegative(item["minMw"], "MW") ?? Value.Zero,
            fields.Capacity(item),
            fields.CostOf(item),
            fields.ZoneOf(item)
        )
        {
            IsThermal = true,
            Burn = BurnOf(item),
            Steps = Steps(item["costSteps"]),
            OnOff = OnOffOf(item, isStorage: false),
            FullCost = item["fullCost"]?.Number(),
            Meter = fields.MeterOf(item),
        };
        values.Ordered(item["minMw"], thermal.MinMw, "maxMw", thermal.MaxMw);
        return thermal;
    }

    public Burn? BurnOf(Section machine)
    {
        if (machine["fuel"] is not { } name)
        {
            machine.Refuse("needs a 'fuel'.", "fuelPerMwh");
            return null;
        }

        var fuel = (root["fuels"]?.Entries() ?? [])[name.Reference(fields.Names("fuels"), "fuel")]
            .Section("price", "co2PerMwh");
        return new Burn(
            machine
                .Required("fuelPerMwh", ": the MWh of fuel for one MWh of output, or 1 over the efficiency")
                .Positive(),
            values.Signed(fuel["price"], ValueReader.Money) ?? Value.Zero,
            fuel["co2PerMwh"]?.NonNegative() ?? 0,
            values.NonNegative(root["co2Price"], null) ?? Value.Zero
        );
    }

    public OnOff? OnOffOf(Section machine, bool isStorage)
    {
        if (machine["commitment"] is not { } field)
        {
            return null;
        }

        var item = field.Section(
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
        item.Refuse("is for turbines and pumps. A thermal unit has fuelPerHour.", isStorage ? [] : ["lossMw"]);
        item.Refuse("needs a 'fuel' on the machine.", machine["fuel"] is null ? ["fuelPerHour"] : []);
        var rules = new OnOff(
            Number("minMw"),
            item["continuous"]?.Flag() ?? false,
            Starts(item["startCost"]),
            Number("minUpHours"),
            Number("minDownHours"),
            Number("initialMw"),
            item["initialHours"]?.Positive() ?? Ever
        )
        {
            CostPerHour = values.NonNegative(item["costPerHour"], null) ?? Value.Zero,
            FuelPerHour = Number("fuelPerHour"),
            LossMw = Number("lossMw"),
            ChangeCost = Number("changeCost"),
        };
        values.Ordered(item["minMw"], new Constant(rules.MinMw), "maxMw", fields.Capacity(machine) as Constant);
        return rules.IsContinuous && rules.MinUpHours + rules.OffMemory > 0
            ? throw field.Error("a continuous capacity online has one startCost, and no least times.")
            : rules;

        double Number(string name) => item[name]?.NonNegative() ?? 0;
    }

    private static List<StartCost> Starts(Field? field)
    {
        var starts = field is not { IsList: true }
            ? [new StartCost(0, field?.NonNegative() ?? 0)]
            : field
                .Items()
                .Select(one => one.Section("afterHours", "cost"))
                .Select(one => new StartCost(one["afterHours"]?.NonNegative() ?? 0, one.Required("cost").NonNegative()))
                .ToList();
        return
            starts is [{ AfterHours: 0 }, ..]
            && starts
                .Zip(starts.Skip(1))
                .All(pair => pair.First.AfterHours < pair.Second.AfterHours && pair.First.Cost <= pair.Second.Cost)
            ? starts
            : throw field!.Error("the list starts at afterHours 0, and rises in both afterHours and cost.");
    }

    private static List<CostStep> Steps(Field? field)
    {
        var steps = (field?.Items() ?? [])
            .Select(one => one.Section("aboveMw", "extraCost"))
            .Select(one => (Mw: one.Required("aboveMw").Positive(), Extra: one.Required("extraCost").NonNegative()))
            .Prepend((Mw: 0, Extra: 0))
            .ToList();
        return
        [
            .. steps.Zip(steps.Skip(1), (below, step) =>
                step.Mw > below.Mw && step.Extra >= below.Extra
                    ? new CostStep(step.Mw, step.Extra - below.Extra)
                    : throw field!.Error(
                        "the steps must rise in both aboveMw and extraCost, so that the cost is convex."
                    )
            ),
        ];
    }
}
