using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Sites;
using HydroDaemon.Tests.Daemon;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

public class ForwardCurveTests
{
    // A month inside its quarter, the quarter inside its year, and peak beside base. December has no quote.
    private static readonly ForwardQuote[] Curve =
    [
        new(Between("2025-11-01", "2025-12-01"), false, 140),
        new(Between("2025-11-01", "2025-12-01"), true, 190),
        new(Between("2026-01-01", "2026-02-01"), false, 160),
        new(Between("2026-01-01", "2026-04-01"), false, 145),
        new(Between("2026-01-01", "2026-04-01"), true, 170),
        new(Between("2026-01-01", "2027-01-01"), false, 110),
    ];

    [Fact]
    public void The_graph_and_the_hours_reprice_every_product()
    {
        var (scenarios, graph) = Build(Curve);
        Assert.All(Curve, product =>
        {
            var hours = CalendarSteps
                .SplitIntoHours(product.Delivery)
                .Where(hour =>
                    !product.IsPeak
                    || hour.Start.InZone(Zurich) is { Hour: >= 8 and < 20, DayOfWeek: < IsoDayOfWeek.Saturday }
                );
            Assert.Equal(
                product.Price,
                hours.Average(hour => scenarios.CaseModels.Shapes.ExpectedInHour(scenarios.Models[0], 0, hour)),
                product.IsPeak ? 1e-3 : 0.05
            );
            var blocks = graph
                .Stages.Index()
                .Where(stage => product.Delivery.Contains(stage.Item.Time!.Value.Start))
                .Sum(stage =>
                    stage
                        .Item.Blocks.Select(
                            (block, b) =>
                                block.Hours * graph.ExpectedValueOf(new SeriesParameter("spot", 1), stage.Index, b)
                        )
                        .Sum()
                );
            Assert.True(product.IsPeak || Math.Abs(product.Price - (blocks / product.Delivery.Hours())) < 1e-3);
        });
        Assert.InRange(scenarios.Models[0].ExpectedOver(Between("2025-12-01", "2026-01-01")), 135, 170);
        var cleared = Between("2025-10-11", "2025-10-12");
        Assert.Equal(Synthetic.Series["spot"].AverageOver(cleared).Mean, scenarios.Models[0].ExpectedOver(cleared), 9);
    }

    [Fact]
    public void A_dearer_peak_steepens_the_blocks()
    {
        double Dearest(double peak) =>
            Build([Curve[0], Curve[1] with { Price = peak }])
                .Graph.ExpectedValueOf(new SeriesParameter("spot", 1), 1, 0);
        Assert.InRange(Dearest(200) - Dearest(160), 10, 40);
    }

    [Fact]
    public void The_daemon_plans_on_the_latest_curve_whatever_the_order()
    {
        using var bench = new Bench(ReplanTests.Patient, "2025-06-02T08:00");
        Receipt Send(string time, string issued, double price, string profile = "base") =>
            bench.Send(
                time,
                "forward-curve",
                $"'series':'spot','unit':'EUR/MWh',"
                    + $"'issuedAt':'{At(issued)}','products':[{{'start':'{At("2025-07-01")}','end':'{At("2026-07-01")}','profile':'{profile}','price':{price}}}]"
            );
        double WaterValue(string time) => bench.Until(time).Targets[^1].Reservoirs[0].Targets[0].WaterValue;

        var before = WaterValue("2025-06-02T08:30");
        Assert.Equal(Verdict.Accepted, Send("2025-06-02T09:00", "2025-06-02T08:55", 400).Status);
        Assert.InRange(WaterValue("2025-06-02T09:30") / before, 3, 10);
        Assert.Equal("a forward curve for 'spot'", bench.Reasons()[^1]);
        Send("2025-06-02T10:00", "2025-06-02T07:00", 20);
        Assert.InRange(WaterValue("2025-06-02T10:30") / before, 3, 10);
        Assert.Contains("Did you mean 'peak'", Send("2025-06-02T11:00", "2025-06-02T11:00", 50, "peek").Reason);
        Assert.Equal(Verdict.Held, Send("2025-06-02T11:00", "2025-06-02T11:00", 90_000).Status);
    }

    private static (LiveScenarioBuilder Scenarios, ScenarioGraph Graph) Build(ForwardQuote[] curve)
    {
        var file = File(Plant.Replace("stages: 14", "stages: 16"));
        var known = Known(file, "2025-10-10T14:00").Series.ToDictionary();
        known["spot"] = known["spot"] with { Forwards = curve };
        var scenarios = new LiveScenarioBuilder(file.Case, known, new ParallelOptions());
        return (
            scenarios,
            scenarios.BuildGraph(Timetable.Create(file.Case, At("2025-10-10T14:00")), GraphShape.Lattice)
        );
    }
}
