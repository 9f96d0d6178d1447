using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases.Ownership;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports.Risk;

/// <summary>The report of the command <c>risk</c>.</summary>
internal sealed class RiskReport(RiskDocument document) : StudyReport
{
    public override RiskDocument Document => document;

    public override string Title => $"Risk of {document.Case}. Money in {document.Currency}.";

    public override IEnumerable<ReportTable> CreateTables() => RiskTables.CreateAll(document);

    public override IEnumerable<string> ListNotes()
    {
        foreach (var note in OwnerShare.ListNotes(document.OwnerShare))
        {
            yield return note;
        }

        if (document.Kind == RiskKindJson.Nested)
        {
            yield return "The weight applies at every branching (risk.kind: nested), and the figures are those of the "
                + "total profit. So a high weight can lose on both.";
        }

        var breachShare = document.Information.DeterministicBreaches;
        if (breachShare > 0)
        {
            yield return $"Planning on expected values breaks a limit in {breachShare:P0} of the scenarios, "
                + "and is charged as in a back-test.";
        }

        var worstCase = document.Information.WorstCase;
        yield return $"Planning on the worst case counts on {worstCase.AssumedProfit:N0} at the start. "
            + $"Its lowest profit in the scenarios followed is {worstCase.LowestProfit:N0}, "
            + $"and that of the plan, neutral to risk, is {worstCase.LowestProfitOfPlan:N0}.";

        if (worstCase.Breaches > 0)
        {
            yield return $"Planning on the worst case breaks a limit in {worstCase.Breaches:P0} of the scenarios, "
                + "and is charged as in a back-test.";
        }
    }

    protected override IEnumerable<Chart> CreateCharts() =>
        [
            ProfitDistributionChart.Create(document.Profit, document.Percentiles, document.Currency),
            FrontierChart.Create(document.Frontier, document.Currency),
        ];

    protected override IEnumerable<ReportFile> ListDataFiles() =>
        [ReportFile.FromBytes("frontier.csv", CreateFrontierCsv).WithOwnerShare(document.OwnerShare)];

    private byte[] CreateFrontierCsv() =>
        new Columns<FrontierPointJson>()
            .Add("weight", point => point.Weight)
            .Add("expectedProfit", point => point.ExpectedProfit)
            .Add("standardDeviation", point => point.StandardDeviation)
            .Add("valueAtRisk", point => point.ValueAtRisk)
            .Add("cvar", point => point.Cvar)
            .Add("efficient", point => point.Efficient)
            .ToCsv(document.Frontier);
}
