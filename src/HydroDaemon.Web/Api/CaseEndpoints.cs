using HydroDaemon.Contracts;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Api.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HydroDaemon.Web.Api;

/// <summary>The routes that list the cases, and give what was last published for each.</summary>
internal static class CaseEndpoints
{
    private const string Tag = "Cases";

    public static void MapRoutes(IEndpointRouteBuilder routes)
    {
        routes
            .MapGet("/api/cases", ListCasesAsync)
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("listCases")
            .WithSummary("Lists the cases that are served.")
            .ProducesJson<List<CaseView>>("The cases.")
            .ProducesDatabaseError();
        routes
            .MapGet("/api/cases/{name}/targets", GetLatestMessageAsync<ReservoirTargets>)
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("getTargets")
            .WithSummary("Gives the latest reservoir targets.")
            .ProducesJson<ReservoirTargets>("The message as it was published.")
            .ProducesNotFound("There is no such case, or it has no plan yet.")
            .ProducesDatabaseError();
        routes
            .MapGet("/api/cases/{name}/offers", GetLatestMessageAsync<ReserveOffers>)
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("getOffers")
            .WithSummary("Gives the latest reserve offers.")
            .ProducesJson<ReserveOffers>("The message as it was published.")
            .ProducesNotFound("There is no such case, or it has no plan yet.")
            .ProducesDatabaseError();
        routes
            .MapGet("/api/cases/{name}/schedule", GetScheduleAsync)
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("getSchedule")
            .WithSummary("Gives the latest schedule and break-even prices.")
            .ProducesJson<PlanSchedule>("The message as it was published.")
            .ProducesNotFound("There is no such case, or it has no plan with a schedule yet.")
            .ProducesDatabaseError();

        routes
            .MapGet("/api/cases/{name}/alerts", ListAlertsAsync)
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("listAlerts")
            .WithSummary("Lists the alerts that are not cleared.")
            .ProducesJson<List<Alert>>("The alerts.")
            .ProducesNotFound("There is no such case.")
            .ProducesDatabaseError();
    }

    private static async Task<IResult> ListCasesAsync(JournalProjector projector, CancellationToken cancellation)
    {
        var catalogue = await projector.CatchUpAsync(cancellation);
        return JsonResults.Ok(catalogue.Cases.Select(planningCase => new CaseView(planningCase.Name)).ToList());
    }

    private static async Task<IResult> GetLatestMessageAsync<TMessage>(
        string name,
        CaseLookup cases,
        Outbox outbox,
        CancellationToken cancellation
    )
    {
        var type = MessageTypes.GetName(typeof(TMessage));
        var body = await outbox.FindLatestBodyAsync(cases.GetCase(name).Name, type, cancellation);
        return JsonResults.FromText(body ?? throw NotFoundException.ForMissingPlan(name));
    }

    private static async Task<IResult> GetScheduleAsync(
        string name,
        CaseLookup cases,
        Outbox outbox,
        CancellationToken cancellation
    )
    {
        var plan = await cases.GetLatestPlanAsync(name, cancellation);
        if (plan.Document.Schedule is null)
        {
            throw NotFoundException.ForMissingSchedule(plan.Id);
        }

        return await GetLatestMessageAsync<PlanSchedule>(name, cases, outbox, cancellation);
    }

    private static async Task<IResult> ListAlertsAsync(
        string name,
        CaseLookup cases,
        PlanStore plans,
        CancellationToken cancellation
    )
    {
        var state = await plans.GetStateAsync(cases.GetCase(name).Name, cancellation);
        return JsonResults.Ok(state.Alerts);
    }
}
