using HydroDaemon.Formats;
using HydroDaemon.Imports;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Tests.Solvers;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Plans;

/// <summary>What any hydro planner expects of a plan, on synthetic series and on the real ones.</summary>
public class PlanSenseTests
{
    private static readonly Lazy<CaseFile> Valais = new(() =>
        CaseFile.Load(Project.Shared("cases/valais-reserve.yaml"))
    );

    public static TheoryData<bool> RealOrNot => [false, new TheoryDataRow<bool>(true).Needing(Prerequisite.SharedData)];

    [Theory]
    [MemberData(nameof(RealOrNot))]
    public void The_lake_fills_by_autumn_and_is_low_by_spring(bool real)
    {
        var (targets, year) = (Solve(real, "05-02", 5, text => text).Live!.Reservoirs[0].Targets, real ? 2019 : 2025);
        Assert.InRange(targets.Single(target => target.Time == At($"{year}-10-01")).Mean, 75, 100);
        Assert.InRange(targets.Single(target => target.Time == At($"{year + 1}-05-01")).Mean, 0, 25);
        Assert.All(targets, target =>
            Assert.True(target.P10 >= 0 && target.P10 <= target.P50 && target.P50 <= target.P90 && target.P90 <= 100)
        );
    }

    [Theory]
    [MemberData(nameof(RealOrNot))]
    public void Without_reserve_more_inflow_never_raises_the_water_value(bool real)
    {
        var plans = ((double[])[0.3, 0.6, 0.65, 1, 2])
            .Select(scale =>
                Solve(real, "06-10", 30, text =>
                    WithoutReserve(text)
                        .Replace("scale: 0.66", $"scale: {scale}")
                        .Replace("inflow: river", $"inflow: {{series: river, scale: {scale}}}")
                )
            )
            .ToList();
        foreach (var (drier, wetter) in plans.Zip(plans.Skip(1)))
        {
            Assert.True(wetter.Targets[0].WaterValue < drier.Targets[0].WaterValue);
            Assert.All(
                drier
                    .WaterValues.Zip(wetter.WaterValues)
                    .SelectMany(curves => curves.First.Values.Zip(curves.Second.Values)),
                values => Assert.True(values.Second <= values.First * 1.001)
            );
        }
    }

    [Theory]
    [MemberData(nameof(RealOrNot))]
    public void A_higher_reserve_price_for_a_period_never_lowers_its_offer(bool real)
    {
        var (usual, year) = real ? (25, 2020) : (45, 2026);
        var offers = ((double[])[0, 10, 15, 20, 25, 30, 40, 60, 90, 200])
            .Select(price =>
                (
                    Price: price,
                    Offer: Solve(real, "12-10", 45, text =>
                        text.Replace(
                            $"price: {usual},",
                            $"price: {{default: {usual}, ranges: [{{from: {year}-01-01, to: {year}-01-31, value: {price}}}]}},"
                        )
                    )
                        .Live!.Offers.First(offer => offer.Status == OfferStatus.Open)
                )
            )
            .ToList();
        Assert.Equal(offers.Select(one => one.Offer.Mw).Order(), offers.Select(one => one.Offer.Mw));
        Assert.Equal((0, 48), (offers[0].Offer.Mw, offers[^1].Offer.Mw));
        Assert.All(offers, one => Assert.Equal(one.Offer.Mw > 0, one.Price > one.Offer.MinPrice));
    }

    [Theory]
    [MemberData(nameof(RealOrNot))]
    public void Wind_changes_the_plan_only_on_a_shared_connection(bool real)
    {
        double WaterValue(bool wind, bool limit) =>
            Solve(real, "11-10", 80, text =>
                WithoutReserve(text)
                    .Replace("scale: 0.001", "scale: 0.002")
                    .Replace(
                        "park: {availableMw: ",
                        wind ? "park: {availableMw: " : "park: {cost: 10000, availableMw: "
                    )
                    .Replace("maxSellMw: 130", limit ? "maxSellMw: 120" : "maxSellMw: 1000")
            )
                .Targets[0]
                .WaterValue;

        Assert.Equal(1, WaterValue(wind: true, limit: false) / WaterValue(wind: false, limit: false), 0.002);
        Assert.InRange(WaterValue(wind: true, limit: true) / WaterValue(wind: false, limit: true), 0.5, 0.99);
    }

    [Theory]
    [MemberData(nameof(RealOrNot))]
    public void An_award_binds_and_water_balances_in_every_path(bool real)
    {
        var (file, year) = (Load(real, text => text), real ? 2019 : 2025);
        var inputs = Known(file, $"{year}-10-28T14:00") with
        {
            Levels = [new("lake", At($"{year}-10-28T14:00"), 80)],
            Awards = [new ReserveAward("secondary", Between($"{year}-11-01", $"{year}-12-01"), 40, 0.01)],
        };
        var problem = new LiveProblem(file.Case, inputs, new ParallelOptions()).ToProblem(GraphShape.Lattice);
        var simulation = new Simulation(
            problem,
            SolverChoice.Dynamic.Solve(problem, new SolveOptions())!.Policy,
            new RandomStreams("", 0),
            new ParallelOptions()
        );

        // The turbine runs from 24 + 40 to 120 − 40 MW in each block of November, however little that pays.
        Assert.All(simulation.Paths, path =>
            Assert.All(problem.Stages[1].Blocks.Index(), block =>
                Assert.InRange(
                    path.BlockFlowsIn(1)[block.Index * problem.FlowLayout.Width] / block.Item.Hours,
                    64 - 1e-6,
                    80 + 1e-6
                )
            )
        );
        WaterBalance.AssertHolds(problem, simulation);
    }

    [Theory]
    [MemberData(nameof(RealOrNot))]
    public void A_plan_is_the_same_whatever_the_files_say_of_later_times_and_on_any_number_of_threads(bool real)
    {
        var (file, at) = (Load(real, text => text), $"{(real ? 2019 : 2025)}-03-12T14:00");
        var changed = file with
        {
            Histories = file.Histories.ToDictionary(
                series => series.Key,
                series =>
                    series
                        .Value.EndingBy(
                            At(at[..8] + (series.Key.StartsWith("spot", StringComparison.Ordinal) ? "14" : "12"))
                        )
                        .FillGapsFrom(series.Value.ScaledBy(3))
            ),
        };
        string Text(CaseFile source, int threads) =>
            HydroDaemon.Formats.Wire.Write(
                PlanDocument.Of(
                    Planner.Solve(source.Case, Known(source, at), new SolveOptions(Threads: threads)),
                    "EUR"
                )
            );
        Assert.Equal(Text(file, 1), Text(changed, 4));
    }

    private static string WithoutReserve(string text) =>
        string.Join('\n', text.Split('\n').Where(line => !line.Contains("secondary")));

    private static CaseFile Load(bool real, Func<string, string> edit)
    {
        var file = real
            ? Valais.Value
            : File(
                Plant.Replace("spot}", "spot, maxSellMw: 130}") + Reserve + "renewables:\n  park: {availableMw: wind}"
            );
        return file with { Case = Planning.Cases.Case.Parse(edit(file.Text), file.Path) };
    }

    private static Plan Solve(bool real, string day, double level, Func<string, string> edit)
    {
        var (file, at) = (Load(real, edit), $"{(real ? 2019 : 2025)}-{day}T14:00");
        return Planner.Solve(
            file.Case,
            Known(file, at) with
            {
                Levels = [new("lake", At(at), level)],
            },
            new SolveOptions()
        );
    }

    [Theory]
    [InlineData("dp")]
    [InlineData("benders")]
    [InlineData("extensive")]
    public void A_daily_target_values_water_as_it_can_be_used_before_the_lake_is_full_or_empty(string method)
    {
        var text = Synthetic
            .Plant.Replace("stages: 14", "stages: 1")
            .Replace("price: spot", "price: 40")
            .Replace("inflow: river", "inflow: 20");
        IReadOnlyList<TimedTarget> Targets(string edited) =>
            Synthetic.Plan(edited, "2025-07-01", options: new SolveOptions(method)).Live!.Reservoirs[0].Targets;

        // 20 m³/s are 144 MW, so that a full lake spills. With 200 MW, one more hm³ is 2,000 MWh more at 40.
        var full = text.Replace("initial: 50", "initial: 100");
        Assert.Equal(0, Targets(full)[0].WaterValue, 1.0);
        Assert.Equal(150_000, Targets(full)[^1].WaterValue, 1.0);
        Assert.Equal(80_000, Targets(full.Replace("maxMw: 120", "maxMw: 200"))[0].WaterValue, 1.0);

        var drained = text.Replace("initial: 50", "initial: 5")
            .Replace("endValue: 150000", "endValue: 10000")
            .Replace("maxMw: 120", "maxMw: 200");
        Assert.Equal(80_000, Targets(drained)[0].WaterValue, 1.0);
    }
}
