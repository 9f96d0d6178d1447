using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Reports;

/// <summary>A report repeats the names in a case in its headings, cells, charts and attributes. They must stay text.</summary>
public sealed class ReportNameTests
{
    // Unescaped, this would end an attribute and open an element.
    private const string Markup = "\"><img>&";
    private const string EscapedMarkup = "&quot;&gt;&lt;img&gt;&amp;";

    private const string CaseText = $$"""
        name: 'plant{{Markup}}'
        horizon: {timeZone: Europe/Zurich, step: month, stages: 3}
        reservoirs:
          'lake{{Markup}}': {unit: hm3, max: 100, initial: 50, inflow: 3, endValue: 150000}
        turbines:
          'unit{{Markup}}': {from: 'lake{{Markup}}', maxMw: 120, kwhPerM3: 2}
        zones:
          market: {price: 'spot{{Markup}}'}
        reserves:
          'up{{Markup}}': {direction: up, turbines: ['unit{{Markup}}'], period: month, gateClosure: P7D, price: 45, stepMw: 40}
        scenarios: {paths: 100, priceStates: 2}
        series:
          'spot{{Markup}}': {file: spot.csv, kind: price, unit: EUR/MWh}
        variations:
          'small{{Markup}}': {scenarios.priceStates: 1}

        """;

    [Theory]
    [InlineData("backtest --from 2025-12-01 --to 2025-12-03 --strategy rule-curve", "report.html", "plant lake up")]
    [InlineData("scenarios --at 2025-12-01", "report.html", "plant spot")]
    [InlineData("risk --at 2025-12-01 --weights 0 --scenarios 2", "report.html", "plant")]
    [InlineData("sweep --at 2025-12-01", "report.html", "plant lake up small")]
    [InlineData("value --at 2025-12-01 --paths 2", "report.html", "plant unit small")]
    [InlineData("bid --at 2025-12-01", "bid.html", "plant lake unit up")]
    public async Task Names_stay_text(string commandLine, string pageName, string shownNames)
    {
        using var folder = new ScratchFolder();
        var path = Synthetic.Write(folder, CaseText);

        var result = await Project.RunAsync([.. commandLine.Split(' '), path, "--out", folder["out"]]);

        Assert.True(result.Code == 0, result.Errors);
        var page = await File.ReadAllTextAsync(folder[$"out/{pageName}"]);
        Assert.DoesNotContain("<img", page);
        Assert.All(shownNames.Split(' '), name => Assert.Contains(name + EscapedMarkup, page));
    }
}
