using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>Reads a reservoir, and checks that its limits do not contradict each other.</summary>
internal sealed class ReservoirReader(AssetFieldReader fields, WaterwayNetwork waterways)
{
    private readonly ParameterReader parameters = fields.Parameters;
    private readonly LimitChecker limits = fields.Limits;

    public Reservoir Read(CaseField field)
    {
        var section = OpenSection(field);
        var unit = WaterwayNetwork.ReadUnit(field);
        var curve = section["levelCurve"] is { } points ? LevelReader.ReadCurve(points) : null;
        var levels = new LevelReader(section, unit, curve, parameters);
        var max = levels.ReadParameter("max") ?? throw section.CreateMissingError("max");
        var endValues = EndValueReader.ReadTable(section["endValue"], max, levels);
        var reservoir = new Reservoir(
            field.Name,
            unit,
            MinLevel: levels.ReadParameter("min") ?? Parameter.Zero,
            MaxLevel: max,
            InitialLevel: ReadInitialLevel(section, levels, max),
            Inflow: ReadInflow(section["inflow"], unit) ?? Parameter.Zero,
            SpillTo: waterways.ConnectIfGiven(waterways.IndexOf(field.Name), section["spillTo"]),
            MinSpill: parameters.ReadNonNegative(section["minSpill"], unit.FlowUnit) ?? Parameter.Zero,
            MaxSpill: parameters.ReadNonNegative(section["maxSpill"], unit.FlowUnit),
            SpillCost: parameters.ReadSigned(section["spillCost"], RequiredUnit.Any) ?? Parameter.Zero,
            EndMin: levels.ReadNumber("endMin"),
            EndMax: levels.ReadNumber("endMax"),
            EndValue: endValues?.HighestValue ?? section["endValue"]?.AsNumber()
        )
        {
            EndValueDecline = endValues?.ToDecline(),
            SpillTravelHours = WaterwayNetwork.ReadTravelHours(section["spillTravelHours"], section["spillTo"]),
            MinOutflow = parameters.ReadNonNegative(section["minOutflow"], unit.FlowUnit),
            FloodRoom = parameters.ReadNonNegative(section["floodRoom"], unit.Name),
            MaxRisePerDay = parameters.ReadNonNegative(section["maxRisePerDay"], unit.Name),
            MaxFallPerDay = parameters.ReadNonNegative(section["maxFallPerDay"], unit.Name),
            Autoregression = ReadAutoregression(section["autoregression"]),
            LevelCurve = curve,
            ReferenceLevel = levels.ReadParameter("trajectory") ?? CreateDefaultTrajectory(section, curve, max),
        };
        RejectFieldsWithoutEffect(section, reservoir);
        CheckLimits(section, levels, reservoir);
        return new ConcessionReader(fields, section, reservoir).AddToReservoir();
    }

    private static CaseSection OpenSection(CaseField field) =>
        field.AsSection(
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
            "spillway",
            "minOutflow",
            "maxOutflow",
            "fillingRule",
            "dischargeByLevel",
            "dischargeSteps",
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

    private static double ReadInitialLevel(CaseSection section, LevelReader levels, Parameter max)
    {
        if (levels.ReadNumber("initial") is { } level)
        {
            return level;
        }

        var isIntake = max is ConstantParameter { Number: 0 };
        if (!isIntake)
        {
            throw section.CreateMissingError("initial");
        }

        return 0;
    }

    /// <summary>A reservoir with a level curve is taken to be half full, unless its capacity is a series.</summary>
    private static Parameter? CreateDefaultTrajectory(CaseSection section, LevelCurve? curve, Parameter max)
    {
        if (curve is null)
        {
            return null;
        }

        return max.Map(capacity => capacity / 2) ?? throw section.CreateMissingError("trajectory");
    }

    private static void RejectFieldsWithoutEffect(CaseSection section, Reservoir reservoir)
    {
        if (reservoir.IsIntake)
        {
            section.RejectFields("is for a reservoir that holds water.", "floodRoom", "maxRisePerDay", "maxFallPerDay");
        }

        if (reservoir.LevelCurve is null)
        {
            section.RejectFields("needs a levelCurve.", "trajectory");
        }
    }

    // An explicit case counts amounts per stage and may give a net loss. A live one gives a rate that is not negative.
    private Parameter? ReadInflow(CaseField? field, StorageUnit unit) =>
        fields.Live is null
            ? parameters.ReadSigned(field, RequiredUnit.Any)
            : parameters.ReadNonNegative(field, unit.FlowUnit);

    private Autoregression? ReadAutoregression(CaseField? field)
    {
        if (field is null)
        {
            return null;
        }

        var section = field.AsSection("coefficient", "lastInflow");
        if (fields.Live is not null)
        {
            throw field.CreateError(
                "belongs to an explicit case. A live case fits it from the series; see scenarios.models."
            );
        }

        return new Autoregression(
            Coefficient: parameters.ReadSigned(section.GetRequired("coefficient"), RequiredUnit.Any),
            LastInflow: section.GetRequired("lastInflow").AsNumber()
        );
    }

    private void CheckLimits(CaseSection section, LevelReader levels, Reservoir reservoir)
    {
        var max = reservoir.MaxLevel;
        limits.RequireAtMost(levels.FindField("min"), reservoir.MinLevel, "max", max);
        limits.RequireAtMost(section["floodRoom"], reservoir.FloodRoom, "max", max);
        limits.RequireAtMost(section["minSpill"], reservoir.MinSpill, "maxSpill", reservoir.MaxSpill);
        limits.RequireAtMostIfConstant(levels.FindField("initial"), reservoir.InitialLevel, "max", max);
        if (max is ConstantParameter)
        {
            limits.RequireAtMost(levels.FindField("trajectory"), reservoir.ReferenceLevel, "max", max);
        }

        if (reservoir.EndMin is { } endMin)
        {
            var endMinField = levels.FindField("endMin");
            limits.RequireAtMostIfConstant(endMinField, endMin, "max", max);
            if (reservoir.EndMax is { } endMax)
            {
                limits.RequireAtMostIfConstant(endMinField, endMin, "endMax", new ConstantParameter(endMax));
            }
        }
    }
}
