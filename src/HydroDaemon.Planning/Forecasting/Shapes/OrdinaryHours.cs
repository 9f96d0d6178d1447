using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Shapes;

/// <summary>Takes those days out of a history that would rule the shape of their week, and so of all weeks.</summary>
internal static class OrdinaryHours
{
    // A day is left out if it is larger than its trimmed value by this share. A day near zero can do little harm.
    private const double MaxExcess = 0.5;

    // The shapes look back from the end of the week that is under way.
    private const int LookBackDays = NodaConstants.DaysPerWeek * (HourlyShapes.LookBackWeeks + 1);

    /// <summary>The history of a series, with a gap for each odd day as far back as the shapes look.</summary>
    public static TimeSeries Of(SeriesModel model)
    {
        var oddDays = model.Definition.IsWater ? [] : FindOddDays(model);
        if (oddDays.Count == 0)
        {
            return model.History;
        }

        var kept = new List<Sample>(model.History.Samples.Length);
        var rest = model.History;
        foreach (var day in oddDays)
        {
            kept.AddRange(rest.EndingBy(model.Zone.StartOfDay(day)).Samples);
            rest = rest.EndingAfter(model.Zone.StartOfDay(day.PlusDays(1)));
        }

        kept.AddRange(rest.Samples);
        return kept.Count > 0 ? new TimeSeries(kept.ToArray()) : model.History;
    }

    private static List<LocalDate> FindOddDays(SeriesModel model)
    {
        var days = model.Fit.ToDailyValues(model.History, LookBackDays);
        var trimmed = model.Fit.Trimmer.Trim(days);
        var oddDays = new List<LocalDate>();
        foreach (var (index, value) in days.Values.Index())
        {
            var ordinarySize = Math.Abs(trimmed.Values[index]) + model.Shift;
            if (Math.Abs(value) + model.Shift > (1 + MaxExcess) * ordinarySize)
            {
                oddDays.Add(days.First.PlusDays(index));
            }
        }

        return oddDays;
    }
}
