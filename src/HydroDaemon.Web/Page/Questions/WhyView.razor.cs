using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Service.Questions;
using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Page.Forms;
using Microsoft.AspNetCore.Components;

namespace HydroDaemon.Web.Page.Questions;

/// <summary>Why a plan differs from an earlier one: by default the latest plan from the one before it.</summary>
public sealed partial class WhyView
{
    private const int MaxPlansOffered = 200;

    /// <summary>The plans to choose from, the latest first.</summary>
    private List<SelectOption> planOptions = [];
    private StoredPlan? later;
    private StoredPlan? earlier;
    private ChangeDocument? change;
    private string? refusal;

    [Inject]
    private PlanStore Plans { get; set; } = null!;

    [Inject]
    private PlanArchive Archive { get; set; } = null!;

    [Inject]
    private PlanChangeExplainer Explainer { get; set; } = null!;

    private bool HasTwoPlans => planOptions.Count >= 2;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        var allPlans = await Plans.ListAsync(Case.Name, cancellation);
        planOptions = [.. allPlans.TakeLast(MaxPlansOffered).Reverse().Select(CreateOption)];
        if (!HasTwoPlans)
        {
            return;
        }

        later = await Archive.GetAsync(Query.GetText("to") ?? allPlans[^1].Id, cancellation);
        var earlierId = Query.GetText("from");
        earlier = earlierId is null ? null : await Archive.GetAsync(earlierId, cancellation);
        try
        {
            change = await Explainer.ExplainAsync(later, earlier, cancellation);
        }
        catch (InputException error)
        {
            // The form stays on the page, so that other plans can be chosen.
            refusal = error.Message;
        }
    }

    private SelectOption CreateOption(ListedPlan plan) =>
        new(plan.Id, $"{DisplayText.FormatLocalTime(plan.Time, Zone)}: {plan.Reason}");

    private string GetJsonLink(ChangeDocument document)
    {
        var from = Uri.EscapeDataString(document.From);
        var to = Uri.EscapeDataString(document.To);
        return $"{PagePaths.GetCaseApi(Case.Name)}/why?from={from}&to={to}";
    }
}
