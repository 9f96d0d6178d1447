using HydroDaemon.Planning.Plans.Estimates;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released.LivePlans;

/// <summary>The running totals of planned flows, by the name of each flow.</summary>
internal sealed record CourseJson(IReadOnlyList<Instant> Times, IReadOnlyDictionary<string, double[]> Totals)
{
    public static CourseJson Of(CumulativePlannedFlows course) => new(course.Times, course.Totals);

    public CumulativePlannedFlows ToPlanning() => new(Times: Times, Totals: Totals);
}
