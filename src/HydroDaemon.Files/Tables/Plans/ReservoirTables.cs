using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Files.Tables.Plans;

/// <summary>Shows a plan's targets and water values for one reservoir.</summary>
/// <param name="index">The reservoir's place in the portfolio.</param>
internal sealed class ReservoirTables(Case planningCase, PlanDocument plan, int index)
{
    // A long list of targets is shown in full for the near future, and thinned out after that.
    private const int UnthinnedTargets = 40;
    private const int MaxThinnedTargets = 120;

    // A full curve of water values has a point at every tenth of the capacity, from empty to full.
    private const int CurvePoints = 11;
    private const int PercentPerCurvePoint = 10;

    private static readonly int[] ShownCurvePoints = [1, 3, 5, 7, 9];

    private readonly Reservoir reservoir = planningCase.Portfolio.Reservoirs[index];
    private readonly double mwhPerUnit = planningCase.Portfolio.ComputeEnergyEquivalents()[index];
    private readonly StageLabels labels = new(planningCase, plan);

    public ReportTable CreateTargetTable()
    {
        var targets = ListTargets();
        var maxLevel = targets.Max(target => target.P90);
        var maxWaterValue = targets.Max(target => Math.Abs(target.WaterValue));
        var isValuedPerMwh = reservoir.Unit.Name == "MWh" && mwhPerUnit == 1;

        var waterValueHeader = $"Water value {planningCase.Currency}/{reservoir.Unit.Name}";
        List<string> headers = [labels.ChooseHeader("At"), "Mean", "p10", "p50", "p90", waterValueHeader];
        if (!isValuedPerMwh)
        {
            headers.Add($"{planningCase.Currency}/MWh");
        }

        var rows = new List<string[]>();
        foreach (var target in ThinOut(targets))
        {
            List<string> cells =
            [
                target.Label,
                FormatToScale(target.Mean, maxLevel),
                FormatToScale(target.P10, maxLevel),
                FormatToScale(target.P50, maxLevel),
                FormatToScale(target.P90, maxLevel),
                FormatToScale(target.WaterValue, maxWaterValue),
            ];
            if (!isValuedPerMwh)
            {
                cells.Add($"{DropSignOfZero(target.WaterValue / mwhPerUnit):N1}");
            }

            rows.Add([.. cells]);
        }

        return new ReportTable(CreateTargetTitle(maxLevel), [.. headers], rows);
    }

    /// <summary>Shows the water value by stage and filling. Returns null if the plan has no full curves.</summary>
    public ReportTable? CreateWaterValueTable()
    {
        var curves = plan
            .WaterValues.Where(curve => curve.Reservoir == reservoir.Name && curve.Levels.Length == CurvePoints)
            .ToList();
        if (curves.Count == 0)
        {
            return null;
        }

        var rows = new List<string[]>();
        foreach (var curve in StageLabels.PickShownStages(curves))
        {
            var values = ShownCurvePoints.Select(point => $"{curve.Values[point] / mwhPerUnit:N1}");
            rows.Add([labels.FormatStage(curve.Stage), .. values]);
        }

        var fillings = ShownCurvePoints.Select(point => $"{point * PercentPerCurvePoint} %");
        return new ReportTable(
            $"Water value of {reservoir.Name} by filling, in {planningCase.Currency}/MWh",
            [labels.ChooseHeader("At"), .. fillings],
            rows
        );
    }

    /// <summary>Keeps the first targets, and of the others evenly spaced ones that end with the last.</summary>
    private static IEnumerable<TargetRow> ThinOut(List<TargetRow> targets)
    {
        var stride = (targets.Count / MaxThinnedTargets) + 1;
        var last = targets.Count - 1;
        return targets.Where((_, row) => row < UnthinnedTargets || (last - row) % stride == 0);
    }

    /// <summary>Formats a number with the decimals that give about four digits to the largest of its column.</summary>
    private static string FormatToScale(double number, double largest)
    {
        var format = largest switch
        {
            >= 2000 => "N0",
            >= 50 => "N1",
            >= 1 => "N2",
            _ => "N4",
        };
        return DropSignOfZero(number).ToString(format, provider: null);
    }

    // Adding zero turns −0 into 0.
    private static double DropSignOfZero(double number) => number + 0.0;

    private string CreateTargetTitle(double maxLevel)
    {
        var title = $"Targets for {reservoir.Name}, in {reservoir.Unit.Name}";
        if (plan.Live is null)
        {
            return title;
        }

        var start = plan.Live.Reservoirs[index];
        var source = start.MeasuredAt is { } time ? $"measured {labels.FormatTime(time)}" : "the case's initial level";
        return $"{title}, from {FormatToScale(start.Level, maxLevel)} ({source})";
    }

    /// <summary>Lists the targets by stage for an explicit case, and by target time for a live one.</summary>
    private List<TargetRow> ListTargets()
    {
        var rows = new List<TargetRow>();
        if (plan.Live is null)
        {
            foreach (var target in plan.Targets.Where(target => target.Reservoir == reservoir.Name))
            {
                var label = labels.FormatStage(target.Stage);
                rows.Add(new TargetRow(label, target.Mean, target.P10, target.P50, target.P90, target.WaterValue));
            }
        }
        else
        {
            foreach (var target in plan.Live.Reservoirs[index].Targets)
            {
                var label = labels.FormatTime(target.Time);
                rows.Add(new TargetRow(label, target.Mean, target.P10, target.P50, target.P90, target.WaterValue));
            }
        }

        return rows;
    }

    private sealed record TargetRow(string Label, double Mean, double P10, double P50, double P90, double WaterValue);
}
