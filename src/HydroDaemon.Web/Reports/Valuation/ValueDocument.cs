using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Valuation;

namespace HydroDaemon.Web.Reports.Valuation;

/// <summary>What <c>value --json</c> prints.</summary>
/// <param name="To">The day after the year.</param>
/// <remarks>The property names, and their order, are a released format.</remarks>
internal sealed record ValueDocument(
    string Case,
    string Currency,
    string From,
    string To,
    IReadOnlyList<AnnualReturnJson> Strategies,
    IReadOnlyList<AnnualReturnJson> History,
    EstimateJson? ValueOfFlexibility,
    AppraisedJson Investment,
    IReadOnlyList<AppraisedJson> Variations,
    PartsJson? Parts,
    AppraisedJson? Extension,
    IReadOnlyList<string> Notes
)
{
    public static ValueDocument Create(Case planningCase, Appraisal appraisal)
    {
        var zone = planningCase.Live.TimeZone;
        return new ValueDocument(
            planningCase.Name,
            planningCase.Currency,
            From: $"{zone.DateOf(appraisal.Year.Start):R}",
            To: $"{zone.DateOf(appraisal.Year.End):R}",
            Strategies: [.. appraisal.Strategies.Select(AnnualReturnJson.Of)],
            History: [.. appraisal.History.Select(AnnualReturnJson.Of)],
            ValueOfFlexibility: appraisal.Flexibility is null ? null : EstimateJson.Of(appraisal.Flexibility),
            Investment: AppraisedJson.Of(appraisal.Result),
            Variations: [.. appraisal.Variations.Select(AppraisedJson.Of)],
            Parts: appraisal.Standalone is null ? null : PartsJson.Of(appraisal.Standalone),
            Extension: appraisal.Extension is null ? null : AppraisedJson.Of(appraisal.Extension),
            appraisal.Notes
        );
    }
}
