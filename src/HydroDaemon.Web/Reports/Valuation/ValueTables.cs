using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using static HydroDaemon.Files.Tables.DisplayText;

namespace HydroDaemon.Web.Reports.Valuation;

/// <summary>The tables of a valuation, for the terminal and the page.</summary>
internal static class ValueTables
{
    public static IEnumerable<ReportTable> CreateAll(ValueDocument document)
    {
        yield return CreateReturnTable("On simulated years", document.Strategies, isSample: true);
        if (document.History.Count > 0)
        {
            yield return CreateReturnTable("In the real year", document.History, isSample: false);
        }

        if (document.ValueOfFlexibility is { } flexibility)
        {
            yield return CreateFlexibilityTable(flexibility);
        }

        yield return CreateEconomicsTable(
            $"The investment, by {document.Strategies[^1].Strategy}",
            document.Investment
        );
        if (document.Parts is { } parts)
        {
            yield return CreatePartsTable(parts, document.Investment);
        }

        if (document.Variations.Count > 0)
        {
            yield return CreateVariationTable([document.Investment, .. document.Variations]);
        }

        if (document.Extension is { } extension)
        {
            var addedReturn = $"{extension.Return:N0} ± {extension.Error:N0}";
            yield return CreateEconomicsTable(
                $"The extension of {extension.Name}, which adds {addedReturn} a year",
                extension
            );
        }
    }

    /// <summary>Creates a table with a column for each strategy.</summary>
    /// <param name="isSample">Whether the returns are those of many years, and so have a spread.</param>
    private static ReportTable CreateReturnTable(string title, IReadOnlyList<AnnualReturnJson> returns, bool isSample)
    {
        List<string[]> rows = [CreateRow("Annual return", returns, result => result.Mean)];
        if (isSample)
        {
            rows.Add(CreateRow("95 % interval, ±", returns, result => result.Error));
            rows.Add(CreateRow("P10", returns, result => result.P10));
            rows.Add(CreateRow("P90", returns, result => result.P90));
        }

        // Where there are several strategies, the first is perfect foresight.
        if (returns.Count > 1 && returns[0].Mean > 0)
        {
            var shares = returns.Select(result => FormatPercent(result.Mean / returns[0].Mean));
            rows.Add(["Of perfect foresight", .. shares]);
        }

        rows.AddRange(CreateBreakdownRows(returns));
        foreach (var machine in returns[0].FullLoadHours.Keys)
        {
            rows.Add(CreateRow($"Full-load hours of {machine}", returns, result => result.FullLoadHours[machine]));
        }

        rows.Add(["IRR", .. returns.Select(result => FormatPercent(result.Irr))]);
        return new ReportTable(title, ["", .. returns.Select(result => result.Strategy)], rows);
    }

    /// <summary>Creates a row for each kind of revenue or expense that some strategy has.</summary>
    private static IEnumerable<string[]> CreateBreakdownRows(IReadOnlyList<AnnualReturnJson> returns)
    {
        List<string[]> rows =
        [
            CreateRow("Spot revenue", returns, result => result.Breakdown?.Spot ?? 0),
            CreateRow("Reserve revenue", returns, result => result.Breakdown?.Reserve ?? 0),
            CreateRow("Support", returns, result => result.Breakdown?.Support ?? 0),
            CreateRow("Expenses", returns, result => result.Breakdown?.Expenses ?? 0),
        ];
        return rows.Where(row => row.Skip(1).Any(cell => cell != "0"));
    }

    private static string[] CreateRow(
        string name,
        IEnumerable<AnnualReturnJson> returns,
        Func<AnnualReturnJson, double> readFigure
    ) => [name, .. returns.Select(readFigure).Select(FormatWhole)];

    private static ReportTable CreateFlexibilityTable(EstimateJson flexibility)
    {
        string[] row =
        [
            "Dynamic programming less day by day",
            FormatWhole(flexibility.Value),
            $"± {flexibility.Error:N0}",
        ];
        return new ReportTable("The value of flexibility", ["", "A year", "95 % interval"], [row]);
    }

    private static ReportTable CreateEconomicsTable(string title, AppraisedJson investment)
    {
        if (ChangesAfterSupport(investment))
        {
            title += $", with {investment.LaterReturn:N0} a year after the support";
        }

        return new Columns<EconomicsJson>()
            .Add("Years", economics => economics.Lifetime)
            .Add("Rate", economics => FormatPercent(economics.Rate))
            .AddWhole("Annuity with yearly cost", economics => economics.Annuity)
            .AddWhole("NPV", economics => economics.Npv)
            .Add("IRR", economics => FormatPercent(economics.Irr))
            .AddWhole("Capacity payment", economics => economics.CapacityPayment)
            .ToTable(title, investment.Economics, textColumns: 0);
    }

    private static ReportTable CreatePartsTable(PartsJson parts, AppraisedJson investment)
    {
        string[] headers = ["Storage alone", "Renewable alone", "Together", "Gain"];
        string[] row = Array.ConvertAll([parts.Storage, parts.Renewable, investment.Return, parts.Gain], FormatWhole);
        return new ReportTable("Against its parts, a year", headers, [row], TextColumns: 0);
    }

    private static ReportTable CreateVariationTable(List<AppraisedJson> variations)
    {
        var columns = new Columns<AppraisedJson>()
            .Add("", variation => variation.Name)
            .AddWhole("Annual return", variation => variation.Return);
        if (variations.Exists(ChangesAfterSupport))
        {
            columns.AddWhole("After support", variation => variation.LaterReturn);
        }

        return columns
            .AddWhole("Annuity", variation => variation.Economics[0].Annuity)
            .AddWhole("NPV", variation => variation.Economics[0].Npv)
            .Add("IRR", variation => FormatPercent(variation.Economics[0].Irr))
            .AddWhole("Capacity payment", variation => variation.Economics[0].CapacityPayment)
            .ToTable("Variations, at their first rate and lifetime", variations);
    }

    private static bool ChangesAfterSupport(AppraisedJson investment) => investment.LaterReturn != investment.Return;

    private static string FormatPercent(double? share) => share is null ? "none" : $"{share:P1}";
}
