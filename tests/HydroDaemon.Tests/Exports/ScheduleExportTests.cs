using HydroDaemon.Files.Exports;
using HydroDaemon.Files.Formats;
using HydroDaemon.Tests.Plans.Schedules;
using HydroDaemon.Tests.Rigs;
using static HydroDaemon.Tests.Exports.ExportedFiles;

namespace HydroDaemon.Tests.Exports;

public class ScheduleExportTests
{
    [Fact]
    public async Task Plan_prints_and_writes_the_schedule_of_an_explicit_case()
    {
        using var folder = new ScratchFolder();

        var result = await Project.RunAsync(
            "plan",
            folder.Write("a.yaml", ScheduledPlans.PumpedStorage),
            "--out",
            folder["out"]
        );

        Assert.Contains("Cash flow", result.Output);
        Assert.Contains("pump below", result.Output);
        Assert.Contains("stage,1,,,turbineRevenue,unit,EUR,1200,800,1600", File.ReadLines(folder["out/schedule.csv"]));
        Assert.Contains("pump,pump,1,,31,", File.ReadLines(folder["out/break-even.csv"]));
        Assert.Equal(1 + (2 * 2), File.ReadLines(folder["out/paths.csv"]).Count());
    }

    [Fact]
    public async Task The_paths_balance_the_water_and_give_the_schedules_means()
    {
        var text = Synthetic.Plant.ReplaceOnce("stages: 14", "stages: 3").ReplaceOnce("initial: 50", "initial: 95");
        var solved = ScheduledPlans.SolveLive(text, "2025-05-20");

        var files = await ReadAsync([new PathExport(solved).CreateFile()]);

        var rows = files.ReadCsv("paths.csv");
        foreach (var path in rows.GroupBy(row => row["path"]))
        {
            var level = 95.0;
            foreach (var row in path)
            {
                var releaseHm3 = (ParseNumber(row["turbineMwh unit"]) / 2000) + ParseNumber(row["spill lake"]);
                level += ParseNumber(row["inflow lake"]) - releaseHm3;
                Assert.Equal(level, ParseNumber(row["level lake"]), tolerance: 1e-5);
            }
        }

        var total = PlanDocument.FromSolvedPlan(solved, "EUR").Schedule!.Total;
        Assert.Equal(total.EnergyRevenue.Mean, MeanOf("energyRevenue"), tolerance: 1.0);
        Assert.Equal(total.Reservoirs[0].Spill.Mean, MeanOf("spill lake"), tolerance: 1e-5);

        double MeanOf(string column) => rows.Sum(row => ParseNumber(row["probability"]) * ParseNumber(row[column]));
    }
}
