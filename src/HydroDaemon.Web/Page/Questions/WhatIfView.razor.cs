using HydroDaemon.Contracts;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Service.Questions;
using HydroDaemon.Service.Storage;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace HydroDaemon.Web.Page.Questions;

/// <summary>A form for changes to the live plan's inputs and, once it is sent, the plan with those changes.</summary>
public sealed partial class WhatIfView
{
    private const int DefaultOutageDays = 7;

    private StoredPlan? livePlan;
    private IReadOnlyList<Alert> alerts = [];
    private Instant? outageStart;
    private Instant? outageEnd;
    private WhatIfResult? result;
    private string? refusal;

    [Inject]
    private PlanStore Plans { get; set; } = null!;

    [Inject]
    private WhatIfPlanner Planner { get; set; } = null!;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        var state = await Plans.GetStateAsync(Case.Name, cancellation);
        alerts = state.Alerts;
        livePlan = await Plans.FindLatestAsync(Case.Name, state, cancellation);
        if (livePlan is null)
        {
            return;
        }

        outageStart = Query.GetTime("start", Zone);
        outageEnd = Query.GetTime("end", Zone);
        if (Query.GetText("go") is null)
        {
            return;
        }

        try
        {
            result = await Planner.SolveAsync(Case, livePlan, ReadRequest(livePlan.Live), cancellation);
        }
        catch (InputException error)
        {
            // The form stays on the page, so that it can be corrected.
            refusal = error.Message;
        }
    }

    private static string GetLevelField(ReservoirPlan lake) => $"level.{lake.Name}";

    private Instant GetDefaultOutageEnd(StoredPlan plan) => plan.Time.PlusLocalDays(DefaultOutageDays, Zone);

    /// <summary>Reads the form. It checks the ranges itself, so that a refusal names the form's own fields.</summary>
    private WhatIfRequest ReadRequest(LivePlan plan) =>
        new()
        {
            Levels = ReadLevels(plan),
            PriceChangePercent = ReadChangePercent("price"),
            InflowChangePercent = ReadChangePercent("inflow"),
            Outage = ReadOutage(),
        };

    private Dictionary<string, double> ReadLevels(LivePlan plan)
    {
        var levels = new Dictionary<string, double>();
        foreach (var lake in plan.ListLakes())
        {
            var level = Query.GetNumber(GetLevelField(lake), min: 0, max: lake.Capacity);
            if (level is not null)
            {
                levels.Add(lake.Name, level.Value);
            }
        }

        return levels;
    }

    private double? ReadChangePercent(string fieldName) =>
        Query.GetNumber(fieldName, WhatIfRequest.MinChangePercent, WhatIfRequest.MaxChangePercent);

    private WhatIfOutage? ReadOutage()
    {
        var machine = Query.GetText("machine");
        if (machine is null)
        {
            return null;
        }

        // A blank time leaves the outage without a length, which the planner refuses with an explanation.
        return new WhatIfOutage
        {
            Machine = machine,
            Start = outageStart ?? Instant.MaxValue,
            End = outageEnd ?? Instant.MinValue,
            AvailableMw = Query.GetNumber("mw", min: 0),
        };
    }
}
