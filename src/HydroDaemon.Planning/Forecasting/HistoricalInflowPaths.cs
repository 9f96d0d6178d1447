using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Inflow paths that come straight from earlier years. Both give, by stage and path, a value plus the shift.</summary>
internal static class HistoricalInflowPaths
{
    /// <summary>Each path follows the years from one start, the same for all gauges. It takes over from the present as the present is forgotten.</summary>
    public static double[][] FromPastYears(SeriesModel model, IReadOnlyList<Interval> stages, int paths)
    {
        var (flows, law) = (Flows(model, stages), model.Factors);
        return
        [
            .. stages.Select(
                double[] (stage, t) =>
                {
                    var days = (stage.Start + (stage.Duration / 2) - model.ModelledFrom).TotalDays;
                    var share = Math.Sqrt(
                        (law.Fast.VarianceAfter(days) + law.Slow.VarianceAfter(days))
                            / (law.Fast.Variance + law.Slow.Variance + 1e-12)
                    );
                    var faded = Array.ConvertAll(flows[t], flow => Math.Pow(flow, share));
                    return [.. Enumerable.Range(0, paths).Select(path => faded[path % faded.Length])];
                }
            ),
        ];
    }

    /// <summary>Abgottspon's levels: equally likely, evenly spaced from the driest year to the wettest, and drawn anew in each stage.</summary>
    public static double[][] FromInflowLevels(
        SeriesModel model,
        IReadOnlyList<Interval> stages,
        int paths,
        int levels,
        RandomStreams seeds
    ) =>
        [
            .. Flows(model, stages)
                .Select(
                    double[] (years, t) =>
                    {
                        var (least, most) = (years.Min(), years.Max());
                        double[] values =
                        [
                            .. Enumerable
                                .Range(0, paths)
                                .Select(path => double.Lerp(least, most, path % levels / Math.Max(1.0, levels - 1))),
                        ];
                        seeds.CreateRandom("levels", stages[t].End).Shuffle(values);
                        return values;
                    }
                ),
        ];

    // By stage and start year. Past the end of the history a path goes on with its beginning, and a gap takes the mean of the other years.
    private static double[][] Flows(SeriesModel model, IReadOnlyList<Interval> stages)
    {
        var days = model.Fit.Days;
        var years = Math.Max(1, days.Values.Length / 365);
        return
        [
            .. stages.Select(stage =>
            {
                var (first, length) = (
                    model.Zone.DateOf(stage.Start),
                    Math.Max(1, (int)Math.Round(stage.Duration.TotalDays))
                );
                var ahead = Math.Max(
                    0,
                    (int)Math.Ceiling(Period.DaysBetween(days.Last, first.PlusDays(length - 1)) / 365.25)
                );
                double[] flows =
                [
                    .. Enumerable
                        .Range(0, years)
                        .Select(start =>
                            Math.Exp(
                                model.Fit.ShiftedLog(
                                    days.MeanOver(
                                        first.PlusYears(-ahead - ((((start - ahead) % years) + years) % years)),
                                        length
                                    )
                                )
                            )
                        ),
                ];
                var usual = flows.Where(double.IsFinite).DefaultIfEmpty(1).Average();
                return Array.ConvertAll(flows, flow => double.IsFinite(flow) ? flow : usual);
            }),
        ];
    }
}
