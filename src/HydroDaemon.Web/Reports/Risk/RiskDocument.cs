using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Studies;

namespace HydroDaemon.Web.Reports.Risk;

/// <summary>What <c>risk --json</c> prints.</summary>
/// <remarks>The property names, and their order, are a released format.</remarks>
internal sealed record RiskDocument(
    string Case,
    string Currency,
    RiskKindJson Kind,
    ProfitDistributionJson Profit,
    double[] Percentiles,
    IReadOnlyList<FrontierPointJson> Frontier,
    InformationValueJson Information
)
{
    /// <summary>The share of the plant to which the money belongs, or null for all of it.</summary>
    public double? OwnerShare { get; init; }

    public static RiskDocument Create(Case planningCase, RiskStudy study) =>
        new(
            planningCase.Name,
            planningCase.Currency,
            planningCase.Risk.Kind.ToJson(),
            ProfitDistributionJson.Of(study.Profit),
            study.Percentiles,
            [.. study.Frontier.Select(FrontierPointJson.Of)],
            InformationValueJson.Of(study.Information)
        )
        {
            OwnerShare = planningCase.Portfolio.PartialShare,
        };
}
