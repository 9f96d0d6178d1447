using HydroDaemon.Files.Formats.Released.LivePlans;
using HydroDaemon.Service.Questions;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Web.Api.Views;

/// <summary>The answer to a what-if question.</summary>
/// <param name="PlanId">The live plan whose inputs were changed.</param>
/// <param name="Reservoirs">The levels and targets with the changes.</param>
/// <param name="Offers">The reserve offers with the changes.</param>
internal sealed record WhatIfView(
    string Case,
    string PlanId,
    string Currency,
    IReadOnlyList<WhatIfFigure> Figures,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<ReservoirPlanJson> Reservoirs,
    IReadOnlyList<PlannedOfferJson> Offers
)
{
    public static WhatIfView Create(StoredPlan livePlan, WhatIfResult result)
    {
        // Water that reaches no turbine has no value per MWh, and JSON cannot write an infinity.
        var figures = result.Figures.Where(figure => double.IsFinite(figure.Live) && double.IsFinite(figure.WhatIf));
        var changed = result.Plan.Live!;
        return new WhatIfView(
            livePlan.Case,
            livePlan.Id,
            result.Plan.Currency,
            [.. figures],
            result.Warnings,
            changed.Reservoirs,
            changed.Offers
        );
    }
}
