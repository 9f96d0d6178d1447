using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>Reads the rules for switching a turbine, a pump or a thermal plant on and off.</summary>
internal sealed class CommitmentReader(AssetFieldReader fields)
{
    // Stands for "for ever": over a century, so that no minimum time binds at the start and a first start is cold.
    private const double DefaultInitialHours = 1e6;

    /// <summary>Reads the <c>commitment</c> of a machine, or returns null if it has none.</summary>
    /// <param name="machine">The fields of the machine.</param>
    /// <param name="kind">What the machine is.</param>
    /// <param name="maxMw">Its capacity, which the minimum load must not exceed.</param>
    public UnitCommitment? Read(CaseSection machine, MachineKind kind, Parameter maxMw)
    {
        if (machine["commitment"] is not { } field)
        {
            return null;
        }

        var section = OpenSection(field);
        if (kind == MachineKind.Generator)
        {
            section.RejectFields("is for turbines and pumps. A thermal unit has fuelPerHour.", "lossMw");
        }

        if (!machine.Has("fuel"))
        {
            section.RejectFields("needs a 'fuel' on the machine.", "fuelPerHour");
        }

        var commitment = ReadFields(section);
        fields.Limits.RequireAtMostIfConstant(section["minMw"], commitment.MinMw, "maxMw", maxMw);
        var dependsOnEarlierSwitches = commitment.MinUpHours > 0 || commitment.DownTimeMemoryHours > 0;
        if (commitment.IsContinuous && dependsOnEarlierSwitches)
        {
            throw field.CreateError("a continuous capacity online has one startCost, and no least times.");
        }

        return commitment;
    }

    private static CaseSection OpenSection(CaseField field) =>
        field.AsSection(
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

    /// <summary>Reads one cost for every start, or a list of costs by the time that the machine was off.</summary>
    private static List<StartCost> ReadStartCosts(CaseField? field)
    {
        if (field is null || !field.IsList)
        {
            return [new StartCost(AfterHours: 0, Cost: field?.AsNonNegative() ?? 0)];
        }

        var costs = field.AsList().ConvertAll(ReadStartCost);
        var startsAtZero = costs.Count > 0 && costs[0].AfterHours == 0;
        if (!startsAtZero || !IsRising(costs))
        {
            throw field.CreateError("the list starts at afterHours 0, and rises in both afterHours and cost.");
        }

        return costs;
    }

    private static StartCost ReadStartCost(CaseField field)
    {
        var section = field.AsSection("afterHours", "cost");
        return new StartCost(
            AfterHours: section["afterHours"]?.AsNonNegative() ?? 0,
            Cost: section.GetRequired("cost").AsNonNegative()
        );
    }

    // Each entry must be for a longer time off than the one before, and must not be cheaper.
    private static bool IsRising(List<StartCost> costs)
    {
        foreach (var (warmer, colder) in costs.Zip(costs.Skip(1)))
        {
            if (colder.AfterHours <= warmer.AfterHours || colder.Cost < warmer.Cost)
            {
                return false;
            }
        }

        return true;
    }

    private UnitCommitment ReadFields(CaseSection section) =>
        new(
            MinMw: section["minMw"]?.AsNonNegative() ?? 0,
            IsContinuous: section["continuous"]?.AsBoolean() ?? false,
            StartCosts: ReadStartCosts(section["startCost"]),
            MinUpHours: section["minUpHours"]?.AsNonNegative() ?? 0,
            MinDownHours: section["minDownHours"]?.AsNonNegative() ?? 0,
            InitialMw: section["initialMw"]?.AsNonNegative() ?? 0,
            InitialHours: section["initialHours"]?.AsPositive() ?? DefaultInitialHours
        )
        {
            CostPerHour = fields.Parameters.ReadNonNegative(section["costPerHour"], RequiredUnit.Any) ?? Parameter.Zero,
            FuelPerHour = section["fuelPerHour"]?.AsNonNegative() ?? 0,
            LossMw = section["lossMw"]?.AsNonNegative() ?? 0,
            ChangeCost = section["changeCost"]?.AsNonNegative() ?? 0,
        };
}
