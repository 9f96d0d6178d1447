using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using NodaTime;

namespace HydroDaemon.Files.Exports;

/// <summary>
/// Series for one PyPSA <c>StorageUnit</c> for each lake, which counts water as the MWh that it gives on its whole way down.
/// Snapshots are hours in UTC, named by their start.
/// </summary>
internal static class PypsaExport
{
    public static IEnumerable<ReportFile> Files(Case planningCase, LivePlan plan)
    {
        var lakes = (
            from lake in planningCase.Portfolio.Lakes
            join course in plan.Reservoirs on planningCase.Portfolio.Reservoirs[lake].Name equals course.Name
            where planningCase.Portfolio.Reservoirs[lake].Unit.Name == course.Unit
            select (Course: course, MwhPerUnit: planningCase.Portfolio.ComputeEnergyEquivalents()[lake])
        ).ToList();
        var end = Instant.Min(
            plan.StageEnds[^1],
            CalendarStep
                .Day.PeriodsFrom(plan.At, planningCase.Live.TimeZone)
                .ElementAt(Timetable.DailyTargetDays - 1)
                .End
        );
        var hours = CalendarStep
            .Hour.PeriodsOverlapping(new Interval(plan.At, end), planningCase.Live.TimeZone)
            .ToList();

        // The state of charge of a snapshot is that at its end. An empty cell leaves it free.
        return
        [
            Series("marginal_cost", (lake, mwh, hour) => lake.TargetAt(hour.End).WaterValue / mwh),
            Series("state_of_charge_set", (lake, mwh, hour) =>
                lake.Targets.FirstOrDefault(target => target.Time == hour.End)?.Mean * mwh
            ),
        ];

        ReportFile Series(string attribute, Func<ReservoirPlan, double, Interval, double?> value) =>
            ReportFile.FromBytes($"storage_units-{attribute}.csv", () =>
                Csv.ToBytes(
                    ["snapshot", .. lakes.Select(lake => lake.Course.Name)],
                    hours.Select(
                        object?[] (hour) =>
                            [
                                $"{hour.Start:uuuu-MM-dd HH:mm:ss}",
                                .. lakes.Select(lake => (object?)value(lake.Course, lake.MwhPerUnit, hour)),
                            ]
                    )
                )
            );
    }
}
