using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Questions;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Page.Plans;

/// <summary>Charts of a lake's water value per MWh.</summary>
internal sealed class WaterValueCharts(NamedPlan shown, NamedPlan? compared, Case planningCase)
{
    // In a plan that release 0.1.0 stored, a value may be a penalty, which would flatten the rest of the curve. Values above this
    // multiple of the median are therefore left out.
    private const double MaxMultipleOfMedian = 3;

    private readonly Axis valueAxis = new($"{planningCase.Currency}/MWh", FromZero: false);

    /// <summary>Creates the chart of the value at each target, beside that of the compared plan.</summary>
    public Chart CreateOverTime(ReservoirPlan lake)
    {
        List<ChartSeries> series = [CreateLineOverTime(shown.Name, SeriesStyle.Blue, lake)];
        if (compared?.Plan.FindReservoir(lake.Name) is { } comparedLake)
        {
            series.Add(CreateLineOverTime(compared.Name, SeriesStyle.Orange, comparedLake));
        }

        var timeAxis = Axis.ForTime(planningCase.Live.TimeZone);
        return new Chart($"Water value of {lake.Name} over time", timeAxis, valueAxis, series);
    }

    /// <summary>
    /// Creates the chart of the value at each level, with curves for a few stages of the horizon's first half.
    /// </summary>
    /// <param name="document">The document of the shown plan, which holds its curves.</param>
    public Chart CreateByLevel(ReservoirPlan lake, PlanDocument document)
    {
        var curves = document.WaterValues.Where(curve => curve.Reservoir == lake.Name).ToList();
        int[] shownStages = [0, curves.Count / 6, curves.Count / 3, curves.Count / 2];

        var series = new List<ChartSeries>();
        foreach (var stage in shownStages.Distinct())
        {
            var curve = curves[stage];
            var date = planningCase.Live.TimeZone.DateOf(shown.Plan.StageEnds[curve.Stage]);
            var style = SeriesStyle.Blue.Advance(series.Count);
            series.Add(new ChartSeries($"{date:R}", style, curve.Levels, ConvertCurveValues(lake, curve.Values)));
        }

        return new Chart($"Water value of {lake.Name} by level", new Axis(lake.Unit), valueAxis, series);
    }

    private ChartSeries CreateLineOverTime(string name, SeriesStyle style, ReservoirPlan lake)
    {
        var mwhPerUnit = planningCase.Portfolio.GetMwhPerUnit(lake.Name);
        var times = Axis.ToCoordinates(lake.Targets.Select(target => target.Time));
        return new ChartSeries(name, style, times, [.. lake.Targets.Select(target => target.WaterValue / mwhPerUnit)]);
    }

    /// <summary>Gives the values per MWh and with the operator's shift. Penalties become gaps.</summary>
    private double[] ConvertCurveValues(ReservoirPlan lake, double[] valuesPerUnit)
    {
        var magnitudes = lake.Targets.Select(target => Math.Abs(target.WaterValue)).Order().ToList();
        var median = magnitudes[magnitudes.Count / 2];
        var maxValue = median > 0 ? MaxMultipleOfMedian * median : double.PositiveInfinity;

        var shift = shown.Plan.Overrides.WaterValueShiftFor(lake.Name);
        var mwhPerUnit = planningCase.Portfolio.GetMwhPerUnit(lake.Name);
        return Array.ConvertAll(valuesPerUnit, value => value > maxValue ? double.NaN : (value + shift) / mwhPerUnit);
    }
}
