using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Alerts;
using NodaTime;

namespace HydroDaemon.Commands;

/// <summary>A plan as tables.</summary>
internal sealed class PlanReport(Terminal terminal, Case planningCase, PlanDocument plan)
{
    private const int MostMachines = 40;
    private const int MostTargets = 120;

    private readonly string money = planningCase.Currency;

    public void Print()
    {
        var profit = plan.Profit;
        var when = plan.Live is null ? "" : $" at {Local(plan.Live.At)} ({planningCase.Live.TimeZone.Id})";
        terminal.Print(
            $"Plan for {plan.Case}{when}: method {plan.Method}, {plan.Status}"
                + (plan.SolveSeconds is { } seconds ? $", {seconds:0.00} s" : "")
        );
        terminal.Print(
            $"  Objective        {plan.Objective:N0} {money}"
                + (plan.ObjectiveError >= 0.5 ? $" ± {plan.ObjectiveError:N0}" : "")
                + (plan.Bound is { } bound ? $", bound {bound:N0}" : "")
        );
        var isLiveWithReserve = plan is { Live: not null, Method: "dp", Offers.Count: > 0 };
        if (isLiveWithReserve && plan.Bound - plan.Objective > 0.01 * Math.Abs(plan.Objective))
        {
            terminal.Print(
                "                   With on/off reserve the proven bound is loose. A smaller --gap tightens it."
            );
        }

        terminal.Print(
            $"  Expected profit  {profit.Mean:N0} {money}, σ {profit.StandardDeviation:N0}, "
                + $"over {(profit.Sampled ? "a sample of" : "all")} {profit.Scenarios:N0} scenarios"
        );
        terminal.Print($"  Worst {profit.Alpha, -10:P0} VaR {profit.ValueAtRisk:N0}, CVaR {profit.Cvar:N0} {money}");
        terminal.Print();
        foreach (
            var (r, reservoir) in planningCase.Portfolio.Reservoirs.Index().Where(reservoir => !reservoir.Item.IsIntake)
        )
        {
            PrintTargets(reservoir, r);
            PrintWaterValues(reservoir);
        }

        PrintProduction();
        PrintPrices();
        PrintOffers();
        foreach (
            var note in plan.Notes.Concat(
                plan.Live is null
                    ? []
                    : AlertConditions.ListAtPlanningTime(planningCase, plan).Select(concern => concern.Text)
            )
        )
        {
            terminal.Print($"Note: {note}");
        }
    }

    private static string Figure(double number, double scale) =>
        (number + 0.0).ToString(
            scale >= 2000 ? "N0"
                : scale >= 50 ? "N1"
                : scale >= 1 ? "N2"
                : "N4",
            null
        );

    private string Local(Instant time) => DisplayText.FormatLocalTime(time, planningCase.Live.TimeZone);

    private string StageName(int stage) => plan.Live is null ? $"{stage}" : Local(plan.Live.StageEnds[stage]);

    private void PrintTargets(Reservoir reservoir, int index)
    {
        var live = plan.Live?.Reservoirs[index];
        var rows = live is null
            ? plan
                .Targets.Where(t => t.Reservoir == reservoir.Name)
                .Select(t => (When: $"{t.Stage}", t.Mean, t.P10, t.P50, t.P90, t.WaterValue))
                .ToList()
            : [.. live.Targets.Select(t => (Local(t.Time), t.Mean, t.P10, t.P50, t.P90, t.WaterValue))];
        var (top, dearest, mwh) = (
            rows.Max(row => row.P90),
            rows.Max(row => Math.Abs(row.WaterValue)),
            planningCase.Portfolio.ComputeEnergyEquivalents()[index]
        );
        var measured = live?.MeasuredAt is { } time ? $"measured {Local(time)}" : "the case's initial level";
        terminal.Print(
            $"Targets for {reservoir.Name}, in {reservoir.Unit.Name}"
                + (live is null ? "" : $", from {Figure(live.Level, top)} ({measured})")
        );
        terminal.PrintTable(
            [
                live is null ? "Stage" : "At",
                "Mean",
                "p10",
                "p50",
                "p90",
                $"Water value {money}/{reservoir.Unit.Name}",
                .. PerMwh($"{money}/MWh"),
            ],
            rows.Where((_, i) => i < MostTargets / 3 || (rows.Count - 1 - i) % ((rows.Count / MostTargets) + 1) == 0)
                .Select(
                    string[] (row) =>
                        [
                            row.When,
                            Figure(row.Mean, top),
                            Figure(row.P10, top),
                            Figure(row.P50, top),
                            Figure(row.P90, top),
                            Figure(row.WaterValue, dearest),
                            .. PerMwh($"{(row.WaterValue / mwh) + 0.0:N1}"),
                        ]
                )
        );

        string[] PerMwh(string cell) => reservoir.Unit.Name == "MWh" && mwh == 1 ? [] : [cell];
    }

    private void PrintWaterValues(Reservoir reservoir)
    {
        var curves = plan
            .WaterValues.Where(curve => curve.Reservoir == reservoir.Name && curve.Levels.Length == 11)
            .ToList();
        if (curves.Count == 0)
        {
            return;
        }

        var mwh = planningCase.Portfolio.ComputeEnergyEquivalents()[
            planningCase.Portfolio.Reservoirs.ToList().IndexOf(reservoir)
        ];
        var (every, columns) = ((int)Math.Ceiling(curves.Count / 13.0), (int[])[1, 3, 5, 7, 9]);
        terminal.Print($"Water value of {reservoir.Name} by filling, in {money}/MWh");
        terminal.PrintTable(
            [plan.Live is null ? "Stage" : "At", .. columns.Select(i => $"{10 * i} %")],
            curves
                .Where((_, i) => i % every == 0)
                .Select(
                    string[] (curve) => [StageName(curve.Stage), .. columns.Select(i => $"{curve.Values[i] / mwh:N1}")]
                )
        );
    }

    private void PrintProduction()
    {
        if (plan.Production is not { } made)
        {
            return;
        }

        var first = made.Loads.Where(load => load.Stage == 0).ToLookup(load => load.Machine);
        terminal.Print(
            $"Production over the horizon costs {made.Cost:N0} {money} and emits {made.Co2Tonnes:N0} t of CO₂"
        );
        terminal.PrintTable(
            ["Machine", "MWh", .. first.Count > 0 ? (string[])["First stage: MW", "and share on"] : []],
            made.Mwh.Take(MostMachines)
                .Select(
                    string[] (one) =>
                        [
                            one.Key,
                            DisplayText.FormatWhole(one.Value),
                            .. first[one.Key]
                                .Take(1)
                                .SelectMany(load => (string[])[$"{load.Mw:N1}", $"{load.Online:P0}"]),
                        ]
                )
        );
    }

    // With one market there is nothing to add to its own price.
    private void PrintPrices()
    {
        if (plan.Prices is null || planningCase.Portfolio.Zones is [{ IsOpenMarket: true }])
        {
            return;
        }

        var (zones, stages) = (
            planningCase.Portfolio.Zones.Select(zone => zone.Name).ToList(),
            plan.Prices.GroupBy(price => price.Stage).ToList()
        );
        terminal.Print($"Marginal prices by zone, in {money}/MWh");
        terminal.PrintTable(
            [plan.Live is null ? "Stage" : "Until", .. zones],
            stages
                .Where((_, i) => i % ((stages.Count + 12) / 13) == 0)
                .Select(
                    string[] (stage) =>
                        [
                            StageName(stage.Key),
                            .. zones.Select(zone => $"{stage.FirstOrDefault(price => price.Zone == zone)?.Mean:N1}"),
                        ]
                )
        );
    }

    private void PrintOffers()
    {
        if (plan.Offers.Count == 0)
        {
            return;
        }

        terminal.PrintTable(
            plan.Live is { } live
                ? OfferTable.Create(live.ToPlanning(), planningCase.Live.TimeZone, money)
                : new ReportTable(
                    "Reserve offers",
                    ["Product", "Stage", "MW", ""],
                    [
                        .. plan.Offers.Select(
                            string[] (offer) =>
                                [offer.Product, $"{offer.Stage}", $"{offer.Mw:N1}", offer.Stage > 0 ? "expected" : ""]
                        ),
                    ]
                )
        );
    }
}
