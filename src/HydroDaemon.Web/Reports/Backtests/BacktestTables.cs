using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Studies.Backtests;
using static HydroDaemon.Files.Tables.DisplayText;

namespace HydroDaemon.Web.Reports.Backtests;

/// <summary>The tables of a back-test, for the terminal and the page.</summary>
internal sealed class BacktestTables(BacktestDocument document)
{
    // This is the width of "100.0 %". Padding the shares to it keeps the profits before them aligned.
    private const int ShareWidth = 7;

    private readonly IReadOnlyList<StrategyAccountJson> strategies = document.Strategies;

    public IEnumerable<ReportTable> CreateAll()
    {
        yield return CreateProfitTable();
        if (strategies[0].Years.Count > 1)
        {
            yield return CreateYearTable();
        }

        yield return CreateOperationTable();
        if (strategies.Any(strategy => strategy.InBandByLake?.Count > 1))
        {
            yield return CreateBandTable();
        }
        if (strategies.Any(strategy => strategy.LimitsBroken.Count > 0))
        {
            yield return CreateBrokenLimitTable();
        }

        if (document.Pairings is { } pairings)
        {
            yield return CreatePairingTable(pairings);
            yield return CreateLeadTable(pairings);
        }
    }

    private static string FormatShare(double? share) => $"{share:P1}";

    private static string FormatUnlessZero(double number) => number == 0 ? "" : FormatWhole(number);

    private static string FormatProfitAndShare(AccountJson account) =>
        $"{FormatWhole(account.Profit)} {FormatShare(account.Share).PadLeft(ShareWidth)}";

    private static ReportTable CreateLeadTable(PairingsJson pairings) =>
        new Columns<LeadJson>()
            .Add("Than", lead => lead.Over)
            .AddWhole("Mean", lead => lead.Mean)
            .AddWhole("From", lead => lead.Low)
            .AddWhole("To", lead => lead.High)
            .ToTable($"What {Backtest.PlanName} earns more, with the 95 % confidence interval", pairings.Leads);

    private ReportTable CreateProfitTable() =>
        new Columns<StrategyAccountJson>()
            .Add("Strategy", strategy => strategy.Name)
            .AddWhole("Profit", strategy => strategy.Profit)
            .Add("Share", strategy => FormatShare(strategy.Share))
            .AddWhole("Energy", strategy => strategy.EnergyRevenue)
            .AddWhole("Reserve", strategy => strategy.ReserveRevenue)
            .AddWhole("Charges", strategy => strategy.Charges)
            .AddWhole("Water left", strategy => strategy.WaterLeft)
            .Add("Unproven", strategy => FormatUnlessZero(strategy.Unproven))
            .ToTable("Profit", strategies);

    private ReportTable CreateYearTable()
    {
        var years = strategies[0].Years;
        var columns = new Columns<int>().Add("Year from", year => $"{years[year].From:R}");
        foreach (var strategy in strategies)
        {
            columns.Add(strategy.Name, year => FormatProfitAndShare(strategy.Years[year]));
        }

        return columns.ToTable("Profit and share by year", Enumerable.Range(0, years.Count));
    }

    private ReportTable CreateOperationTable() =>
        new Columns<StrategyAccountJson>()
            .Add("Strategy", strategy => strategy.Name)
            .AddWhole("Output, MWh", strategy => strategy.ProducedMwh)
            .Add("Achieved price", strategy => $"{strategy.AchievedPrice:N2}")
            .AddWhole("Spill, MWh", strategy => strategy.SpillMwh)
            .AddWhole("Reserve short, h", strategy => strategy.ShortfallHours)
            .Add("In band", strategy => FormatShare(strategy.InBand))
            .Add("Target move", strategy => FormatShare(strategy.TargetMove))
            .Add("Plans", strategy => FormatUnlessZero(strategy.Plans))
            .ToTable("Operation", strategies);

    private ReportTable CreateBandTable()
    {
        var withBands = strategies.Where(strategy => strategy.InBandByLake is not null).ToList();
        var columns = new Columns<string>().Add("Lake", lake => lake);
        foreach (var strategy in withBands)
        {
            columns.Add(strategy.Name, lake => FormatShare(strategy.InBandByLake![lake]));
        }

        return columns.ToTable("Days in band by lake", withBands[0].InBandByLake!.Keys);
    }

    private ReportTable CreateBrokenLimitTable()
    {
        var rows = new List<string[]>();
        foreach (var strategy in strategies)
        {
            foreach (var limit in strategy.LimitsBroken)
            {
                rows.Add([strategy.Name, limit.Limit, FormatWhole(limit.Hours), $"{limit.Most:0.###} {limit.Unit}"]);
            }
        }

        return new ReportTable(
            "Limits broken",
            ["Strategy", "Limit", "Hours", "Most in an hour"],
            rows,
            TextColumns: 2
        );
    }

    private ReportTable CreatePairingTable(PairingsJson pairings)
    {
        var columns = new Columns<PairingJson>().Add("Years earlier", run => run.InflowYearsEarlier);
        foreach (var strategy in strategies)
        {
            columns.AddWhole(strategy.Name, run => run.Profits[strategy.Name]);
        }

        return columns.ToTable("Profit with the inflow of earlier years", pairings.Runs);
    }
}
