using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Schedules;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Files.Exports;

/// <summary>Writes the simulated paths of a plan as CSV: a row for each path and each period up to a target.</summary>
internal sealed class PathExport(SolvedPlan solved)
{
    public const string FileName = "paths.csv";

    // Beyond a cent, the costs hold only what rounding leaves of the profit.
    private const int MoneyDecimals = 2;

    private readonly Problem problem = solved.Problem;

    public ReportFile CreateFile() =>
        ReportFile.FromBytes(FileName, CreateCsv).WithOwnerShare(problem.Portfolio.PartialShare);

    private static double Round(double money) => Math.Round(money, MoneyDecimals);

    private byte[] CreateCsv()
    {
        var accounts = new PathAccounts(problem);
        var columns = ListColumns(accounts);
        string[] headers = [.. columns.Select(column => column.Header)];
        var rows = ListRows(accounts).Select(row => columns.Select(column => column.Read(row)).ToArray());
        return Csv.ToBytes(headers, rows);
    }

    private IEnumerable<Row> ListRows(PathAccounts accounts)
    {
        var periods = new SchedulePeriods(problem).ListTargetPeriods();
        foreach (var (number, path) in solved.Simulation.Paths.Index())
        {
            foreach (var period in periods)
            {
                var endValue = period.LastStage == problem.Stages.Count - 1 ? accounts.EndValueOf(path) : 0;
                yield return new Row(number, path, period, accounts.SumUp(path, period), endValue);
            }
        }
    }

    private List<Column> ListColumns(PathAccounts accounts) =>
        [
            new("path", row => row.Number),
            new("probability", row => row.Path.Probability),
            new("stage", row => problem.CalendarStageOf(row.Period.LastStage)),
            new("start", row => row.Period.Time?.Start),
            new("end", row => row.Period.Time?.End),
            new("discount", row => problem.Stages[row.Period.LastStage].Discount),
            new("productionMwh", row => row.Account.ProductionMwh),
            new("pumpingMwh", row => row.Account.PumpingMwh),
            new("energyRevenue", row => Round(row.Account.EnergyRevenue)),
            new("pumpingCost", row => Round(row.Account.PumpingCost)),
            new("reserveRevenue", row => Round(row.Account.ReserveRevenue)),
            new("contractRevenue", row => Round(row.Account.ContractRevenue)),
            new("otherCosts", row => Round(row.Account.OtherCosts)),
            new("cashFlow", row => Round(row.Account.CashFlow)),
            new("endValue", row => Round(row.EndValue)),
            .. ListReservoirColumns(),
            .. accounts.Machines.SelectMany(ListMachineColumns),
            .. ListProductColumns(),
        ];

    private IEnumerable<Column> ListReservoirColumns()
    {
        var layout = problem.FlowLayout;
        foreach (var (r, reservoir) in problem.Portfolio.Reservoirs.Index())
        {
            yield return new Column($"level {reservoir.Name}", row => row.Path.LevelsAfter(row.Period.LastStage)[r]);
            yield return new Column($"inflow {reservoir.Name}", row => row.Account.Flows[layout.InflowEntry(r)]);
            yield return new Column($"spill {reservoir.Name}", row => row.Account.Flows[layout.SpillEntry(r)]);
        }
    }

    private static IEnumerable<Column> ListMachineColumns(ScheduledMachine machine)
    {
        var kind = ScheduleMapping.NameOf(machine.Kind);
        yield return new Column($"{kind}Mwh {machine.Name}", row => row.Account.Flows[machine.EnergyEntry]);
        yield return new Column($"{kind}Revenue {machine.Name}", row => Round(row.Account.Flows[machine.RevenueEntry]));
    }

    private IEnumerable<Column> ListProductColumns()
    {
        foreach (var (p, product) in problem.Portfolio.Reserves.Index())
        {
            yield return new Column($"productRevenue {product.Name}", row => Round(row.Account.RevenueByProduct[p]));
        }
    }

    private sealed record Row(int Number, Trajectory Path, SchedulePeriod Period, PathAccount Account, double EndValue);

    private sealed record Column(string Header, Func<Row, object?> Read);
}
