using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Concessions;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>Reads the spillway and the concession rules of one reservoir.</summary>
/// <param name="section">The fields of the reservoir.</param>
/// <param name="reservoir">The reservoir as far as its other fields describe it.</param>
internal sealed class ConcessionReader(AssetFieldReader fields, CaseSection section, Reservoir reservoir)
{
    /// <summary>A table may miss being concave, or fall below 0, by this share through rounding.</summary>
    private const double RelativeTolerance = 1e-9;

    private static readonly OrderedDictionary<string, Spillway> Spillways = new()
    {
        ["any"] = Spillway.Any,
        ["crest"] = Spillway.Crest,
    };

    private static readonly OrderedDictionary<string, bool> PassesInflowByWord = new()
    {
        ["none"] = false,
        ["inflow"] = true,
    };

    private readonly ParameterReader parameters = fields.Parameters;

    /// <summary>Returns the reservoir with its spillway and its rules.</summary>
    public Reservoir AddToReservoir()
    {
        if (reservoir.IsIntake)
        {
            section.RejectFields(
                "is for a reservoir that holds water.",
                "fillingRule",
                "dischargeByLevel",
                "dischargeSteps"
            );
        }

        var maxOutflow = parameters.ReadNonNegative(section["maxOutflow"], reservoir.Unit.FlowUnit);
        fields.Limits.RequireAtMost(section["minOutflow"], reservoir.MinOutflow, "maxOutflow", maxOutflow);
        fields.Limits.RequireAtMost(section["minSpill"], reservoir.MinSpill, "maxOutflow", maxOutflow);

        var rules = new ConcessionRules(
            maxOutflow,
            ReadFillingRule(section["fillingRule"]),
            ReadDischargeTable(section["dischargeByLevel"]),
            section.ItemsOf("dischargeSteps").ConvertAll(ReadDischargeStep)
        );
        var spillway = section["spillway"]?.AsChoice(Spillways);
        if (reservoir.Autoregression is not null && (spillway == Spillway.Crest || rules.HasThresholds))
        {
            section.RejectFields(
                "cannot stand beside 'spillway: crest', 'fillingRule' or 'dischargeSteps'. Give the inflow by node.",
                "autoregression"
            );
        }

        return reservoir with
        {
            Spillway = spillway,
            Rules = rules.IsEmpty ? ConcessionRules.None : rules,
        };
    }

    /// <summary>Joins the points by lines, and adds a level one that holds beyond the last.</summary>
    private static List<DischargeLine> JoinPoints(List<TablePoint> points)
    {
        List<DischargeLine> lines = [];
        var previousSlope = double.PositiveInfinity;
        foreach (var (lower, higher) in points.Zip(points.Skip(1)))
        {
            if (higher.Level == lower.Level || higher.MaxFlow < lower.MaxFlow)
            {
                throw higher.Field.CreateError("each point needs a level of its own, and the discharge must not fall.");
            }

            var slope = (higher.MaxFlow - lower.MaxFlow) / (higher.Level - lower.Level);
            if (slope > previousSlope * (1 + RelativeTolerance))
            {
                throw higher.Field.CreateError(
                    "the discharge rises more steeply to this point than to the one before. "
                        + "For such a table, use 'dischargeSteps'."
                );
            }

            lines.Add(new DischargeLine(lower.MaxFlow - (slope * lower.Level), slope));
            previousSlope = slope;
        }

        if (previousSlope > 0)
        {
            lines.Add(new DischargeLine(points[^1].MaxFlow, FlowPerUnit: 0));
        }

        return lines;
    }

    private FillingRule? ReadFillingRule(CaseField? field)
    {
        if (field is null)
        {
            return null;
        }

        var rule = field.AsSection("level", "levelM", "release");
        return new FillingRule(ReadThreshold(rule, "level"), rule["release"]?.AsChoice(PassesInflowByWord) ?? false);
    }

    private DischargeStep ReadDischargeStep(CaseField field)
    {
        var step = field.AsSection("below", "belowM", "maxDischarge");
        var maxFlow = parameters.ReadNonNegative(step.GetRequired("maxDischarge"), reservoir.Unit.FlowUnit);
        return new DischargeStep(ReadThreshold(step, "below"), maxFlow);
    }

    private Parameter ReadThreshold(CaseSection rule, string name)
    {
        var levels = CreateLevelReader(rule);
        var level = levels.ReadParameter(name) ?? throw rule.CreateMissingError(name);
        if (reservoir.MaxLevel is ConstantParameter)
        {
            fields.Limits.RequireAtMost(levels.FindField(name), level, "max", reservoir.MaxLevel);
        }

        return level;
    }

    private List<DischargeLine> ReadDischargeTable(CaseField? field)
    {
        if (field is null)
        {
            return [];
        }

        var points = field.AsList().Select(ReadPoint).OrderBy(point => point.Level).ToList();
        if (points.Count < 2)
        {
            throw field.CreateError("a table needs at least two points, such as {level: 0, maxDischarge: 20}.");
        }

        var lines = JoinPoints(points);
        var minLevel = reservoir.MinLevel is ConstantParameter constant ? constant.Number : 0;
        var flowAtMinLevel = lines[0].FlowWhenEmpty + (lines[0].FlowPerUnit * minLevel);
        if (flowAtMinLevel < -RelativeTolerance * points[^1].MaxFlow)
        {
            throw points[0]
                .Field.CreateError(
                    $"the table's first line falls below 0 before the lake is down to {minLevel}. "
                        + "Start the table there, or use 'dischargeSteps'."
                );
        }

        return lines;
    }

    private TablePoint ReadPoint(CaseField field)
    {
        var point = field.AsSection("level", "levelM", "maxDischarge");
        var level = CreateLevelReader(point).ReadNumber("level") ?? throw point.CreateMissingError("level");
        return new TablePoint(field, level, point.GetRequired("maxDischarge").AsNonNegative());
    }

    private LevelReader CreateLevelReader(CaseSection owner) =>
        new(owner, reservoir.Unit, reservoir.LevelCurve, parameters);

    /// <summary>A table point keeps the field that it was read from, so that an error can name it.</summary>
    private readonly record struct TablePoint(CaseField Field, double Level, double MaxFlow);
}
