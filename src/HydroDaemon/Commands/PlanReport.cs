using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Files.Tables.Plans;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Alerts;

namespace HydroDaemon.Commands;

/// <summary>Prints a plan for a reader: its main figures, its tables and its notes.</summary>
internal sealed class PlanReport(Terminal terminal, Case planningCase, PlanDocument plan)
{
    // A smaller error would be printed as "± 0".
    private const double MinShownObjectiveError = 0.5;

    // A bound that lies further above the objective than this share would worry a reader, so it is explained.
    private const double MaxUnexplainedGap = 0.01;

    public void Print()
    {
        PrintHeading();
        PrintObjective();
        PrintProfit();
        terminal.Print();
        foreach (var table in new PlanTables(planningCase, plan).ListTables())
        {
            terminal.PrintTable(table);
        }

        terminal.PrintNotes(plan.Notes);
        if (plan.Live is not null)
        {
            terminal.PrintNotes(PlanAlertConditions.ListAtPlanningTime(planningCase, plan).Select(alert => alert.Text));
        }
    }

    private void PrintHeading()
    {
        var time = "";
        if (plan.Live is not null)
        {
            var zone = planningCase.Live.TimeZone;
            time = $" at {DisplayText.FormatLocalTime(plan.Live.At, zone)} ({zone.Id})";
        }

        var duration = plan.SolveSeconds is null ? "" : $", {plan.SolveSeconds:0.00} s";
        terminal.Print($"Plan for {plan.Case}{time}: method {plan.Method}, {plan.Status}{duration}");
    }

    private void PrintObjective()
    {
        var error = plan.ObjectiveError >= MinShownObjectiveError ? $" ± {plan.ObjectiveError:N0}" : "";
        var bound = plan.Bound is null ? "" : $", bound {plan.Bound:N0}";
        terminal.Print($"  Objective        {plan.Objective:N0} {planningCase.Currency}{error}{bound}");

        foreach (var penalty in plan.Penalties ?? [])
        {
            var nature = penalty.Money ? "in the profit too" : "not money";
            terminal.Print($"    after a penalty of {penalty.Amount:N0} for {penalty.Limit} ({nature})");
        }

        if (ExplainLooseBound() is { } cause)
        {
            terminal.Print($"                   {cause} A smaller --gap tightens it.");
        }
    }

    /// <summary>Says why the proven figures of a live plan by <c>dp</c> are wide, or returns null if they are not.</summary>
    private string? ExplainLooseBound()
    {
        if (plan.Live is null || plan.Method != "dp")
        {
            return null;
        }

        var unexplainedAmount = MaxUnexplainedGap * Math.Abs(plan.Objective);
        if (plan.ObjectiveError > unexplainedAmount)
        {
            return "The ± is the worst error at any level, even where penalties fall due.";
        }

        var isBoundLoose = plan.Bound - plan.Objective > unexplainedAmount;
        return isBoundLoose && plan.Offers.Count > 0 ? "With on/off reserve the proven bound is loose." : null;
    }

    private void PrintProfit()
    {
        var profit = plan.Profit;
        var currency = planningCase.Currency;
        var extent = profit.Sampled ? "a sample of" : "all";
        terminal.Print(
            $"  Expected profit  {profit.Mean:N0} {currency}, σ {profit.StandardDeviation:N0}, "
                + $"over {extent} {profit.Scenarios:N0} scenarios"
        );
        terminal.Print($"  Worst {profit.Alpha, -10:P0} VaR {profit.ValueAtRisk:N0}, CVaR {profit.Cvar:N0} {currency}");
    }
}
