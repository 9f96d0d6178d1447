using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using static HydroDaemon.Files.Tables.DisplayText;

namespace HydroDaemon.Web.Reports.Risk;

/// <summary>The tables of a risk study, for the terminal and the page.</summary>
internal static class RiskTables
{
    public static IEnumerable<ReportTable> CreateAll(RiskDocument document) =>
        [
            CreateProfitTable(document.Profit),
            CreateFrontierTable(document),
            CreateInformationTable(document.Information),
        ];

    private static ReportTable CreateProfitTable(ProfitDistributionJson distribution)
    {
        var title = $"Profit, over {DescribeScenarios(distribution.Scenarios, distribution.Sampled)}";
        return new Columns<ProfitDistributionJson>()
            .AddWhole("Mean", profit => profit.Mean)
            .AddWhole("σ", profit => profit.StandardDeviation)
            .AddWhole("P10", profit => profit.P10)
            .AddWhole("P50", profit => profit.P50)
            .AddWhole("P90", profit => profit.P90)
            .AddWhole($"VaR {distribution.Alpha:P0}", profit => profit.ValueAtRisk)
            .AddWhole($"CVaR {distribution.Alpha:P0}", profit => profit.Cvar)
            .ToTable(title, [distribution], textColumns: 0);
    }

    private static ReportTable CreateFrontierTable(RiskDocument document)
    {
        var title = document.Profit.Sampled ? "The frontier, on one and the same sample" : "The frontier";
        return new Columns<FrontierPointJson>()
            .Add("Weight of the CVaR", point => point.Weight)
            .AddWhole("Expected profit", point => point.ExpectedProfit)
            .AddWhole("σ", point => point.StandardDeviation)
            .AddWhole("VaR", point => point.ValueAtRisk)
            .AddWhole("CVaR", point => point.Cvar)
            .Add("", point => point.Efficient ? "" : "beaten in both")
            .ToTable(title, document.Frontier);
    }

    private static ReportTable CreateInformationTable(InformationValueJson information) =>
        new(
            $"Information, over {DescribeScenarios(information.Scenarios, information.Sampled)}",
            ["", "Expected profit", "95 % interval"],
            [
                ["Planning on the worst case", FormatWhole(information.WorstCase.ExpectedProfit), ""],
                ["Planning on expected values", FormatWhole(information.Deterministic), ""],
                ["The plan, neutral to risk", FormatWhole(information.Plan), ""],
                ["Knowing the scenario", FormatWhole(information.PerfectForesight), ""],
                CreateEstimateRow("Lead over planning on the worst case", information.WorstCase.LeadOfPlan),
                CreateEstimateRow("Value of the stochastic solution", information.StochasticSolution),
                CreateEstimateRow("Value of perfect information", information.PerfectInformation),
            ]
        );

    private static string[] CreateEstimateRow(string name, EstimateJson estimate) =>
        [name, FormatWhole(estimate.Value), estimate.Error > 0 ? $"± {estimate.Error:N0}" : ""];

    private static string DescribeScenarios(int count, bool isSample) =>
        isSample ? $"a sample of {count:N0} scenarios" : $"all {count:N0} scenarios";
}
