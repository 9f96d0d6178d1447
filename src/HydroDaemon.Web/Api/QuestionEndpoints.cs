using System.ComponentModel;
using System.Net.Mime;
using HydroDaemon.Service.Questions;
using HydroDaemon.Web.Api.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HydroDaemon.Web.Api;

/// <summary>The routes that plan again to answer a question. They store and publish nothing.</summary>
internal static class QuestionEndpoints
{
    private const string Tag = "Questions";

    // A question holds a few numbers for each lake, so this is ample.
    private const int MaxQuestionKilobytes = 64;
    private const int MaxQuestionBytes = MaxQuestionKilobytes * 1024;

    public static void MapRoutes(IEndpointRouteBuilder routes)
    {
        routes
            .MapGet("/api/cases/{name}/why", ExplainChangeAsync)
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("explainChange")
            .WithSummary("Explains why a plan differs from an earlier one.")
            .ProducesJson<ChangeDocument>("What each input contributed to each change.")
            .ProducesBadRequest("A plan is not kept, or the two cannot be compared.")
            .ProducesNotFound("There is no such case, or it has no plan yet.")
            .ProducesDatabaseError();
        routes
            .MapPost("/api/cases/{name}/what-if", AskWhatIfAsync)
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("askWhatIf")
            .WithSummary("Makes the latest plan again with other levels, prices, inflow or an outage. Nothing is kept.")
            .AcceptsRawBody(typeof(WhatIfRequest), MediaTypeNames.Application.Json)
            .ProducesJson<WhatIfView>("The plan with the changes, beside the live plan.")
            .ProducesBadRequest("The question is faulty.")
            .ProducesNotFound("There is no such case, or it has no plan yet.")
            .ProducesError(StatusCodes.Status413PayloadTooLarge, "The question is too large.")
            .ProducesDatabaseError();
    }

    private static async Task<IResult> ExplainChangeAsync(
        string name,
        [Description("The id of the earlier plan. By default it is the one before the later.")] string? from,
        [Description("The id of the later plan. By default it is the latest.")] string? to,
        CaseLookup cases,
        PlanArchive archive,
        PlanChangeExplainer explainer,
        CancellationToken cancellation
    )
    {
        var later = to is null
            ? await cases.GetLatestPlanAsync(name, cancellation)
            : await archive.GetAsync(to, cancellation);
        var earlier = from is null ? null : await archive.GetAsync(from, cancellation);
        return JsonResults.Ok(await explainer.ExplainAsync(later, earlier, cancellation));
    }

    private static async Task<IResult> AskWhatIfAsync(
        string name,
        HttpRequest request,
        CaseLookup cases,
        WhatIfPlanner planner,
        CancellationToken cancellation
    )
    {
        var planningCase = cases.GetCase(name);
        var body = await request.ReadBodyAsync(MaxQuestionBytes, cancellation);
        if (body.Length > MaxQuestionBytes)
        {
            var reason = $"the question is larger than {MaxQuestionKilobytes} kB.";
            return JsonResults.Error(StatusCodes.Status413PayloadTooLarge, reason);
        }

        var question = WhatIfRequestReader.Read(body);
        var livePlan = await cases.GetLatestPlanAsync(name, cancellation);
        var result = await planner.SolveAsync(planningCase, livePlan, question, cancellation);
        return JsonResults.Ok(WhatIfView.Create(livePlan, result));
    }
}
