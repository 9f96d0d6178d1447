using System.ComponentModel;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Exports;
using HydroDaemon.Files.Tables;
using HydroDaemon.Service.Questions;
using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Api.Views;
using HydroDaemon.Web.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using NodaTime;

namespace HydroDaemon.Web.Api;

/// <summary>The routes of a case's documents: its bids with their files, and the exports of its plan.</summary>
internal static class DocumentEndpoints
{
    public const int MaxBidsPerPage = 30;

    private const string Tag = "Documents";

    public static void MapRoutes(IEndpointRouteBuilder routes)
    {
        routes
            .MapGet("/api/cases/{name}/bids", ListBidsAsync)
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("listBids")
            .WithSummary($"Lists the last {MaxBidsPerPage} bids.")
            .ProducesJson<List<BidView>>("The bids, the latest first.")
            .ProducesBadRequest("The time is faulty.")
            .ProducesNotFound("There is no such case.")
            .ProducesDatabaseError();
        routes
            .MapGet("/api/cases/{name}/bids/{id}", GetBidAsync)
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("getBid")
            .WithSummary("Gives a bid, its revisions, who approved which, and its results.")
            .ProducesJson<BidView>("The bid.")
            .ProducesNotFound("There is no such case or bid.")
            .ProducesDatabaseError();
        routes
            .MapGet("/api/cases/{name}/bids/{id}/{revision}/{file}", GetBidFileAsync)
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("getBidFile")
            .WithSummary("Gives a document of a bid's revision.")
            .ProducesFile()
            .ProducesNotFound("There is no such case, bid, revision or file.")
            .ProducesDatabaseError();
        routes
            .MapGet("/api/cases/{name}/exports/{file}", GetExportAsync)
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("getExport")
            .WithSummary("Gives an export of the latest plan.")
            .ProducesFile()
            .ProducesBadRequest("The time is faulty or outside the plan, or the plan's paths cannot be computed again.")
            .ProducesNotFound("There is no such case or file, or no plan yet.")
            .ProducesDatabaseError();
    }

    private static async Task<IResult> ListBidsAsync(
        string name,
        [Description("Only bids whose deadline is before this time, such as 2024-03-31T22:00Z.")] string? before,
        CaseLookup cases,
        BidStore bids,
        IClock clock,
        CancellationToken cancellation
    )
    {
        var caseName = cases.GetCase(name).Name;
        var found = await bids.ListBeforeAsync(caseName, QueryValues.ParseTime(before), MaxBidsPerPage, cancellation);
        var now = clock.GetCurrentInstant();
        return JsonResults.Ok(found.ConvertAll(bid => BidView.Create(bid, now)));
    }

    private static async Task<IResult> GetBidAsync(
        string name,
        string id,
        CaseLookup cases,
        BidStore bids,
        IClock clock,
        CancellationToken cancellation
    )
    {
        var bid = await LoadBidAsync(bids, cases.GetCase(name).Name, id, cancellation);
        return JsonResults.Ok(BidView.Create(bid, clock.GetCurrentInstant()));
    }

    private static async Task<IResult> GetBidFileAsync(
        string name,
        string id,
        string revision,
        [Description("One of the revision's documents, such as bid.csv.")] string file,
        CaseLookup cases,
        BidStore bids,
        CancellationToken cancellation
    )
    {
        var bid = await LoadBidAsync(bids, cases.GetCase(name).Name, id, cancellation);
        var document = bid.Revisions.FirstOrDefault(candidate => $"{candidate.Revision}" == revision)
            ?? throw NotFoundException.ForName("revision", revision, []);
        return await ServeFileAsync([.. document.ListFiles()], file);
    }

    private static async Task<IResult> GetExportAsync(
        string name,
        [Description("The export's name, such as shop-cuts.yaml.")] string file,
        [Description("The end of the scheduler's horizon, for SHOP's files.")] string? until,
        CaseLookup cases,
        WhatIfPlanner planner,
        CancellationToken cancellation
    )
    {
        var plan = await cases.GetLatestPlanAsync(name, cancellation);
        var needsSchedule =
            file is ScheduleExport.ScheduleFileName or ScheduleExport.BreakEvenFileName or PathExport.FileName;
        if (needsSchedule && plan.Document.Schedule is null)
        {
            throw NotFoundException.ForMissingSchedule(plan.Id);
        }

        var exports = new PlanExports(cases.GetCase(name), plan.Document, plan.Id);
        var paths = new ReportFile(PathExport.FileName, () => CreatePathsCsvAsync(planner, plan, cancellation));
        return await ServeFileAsync([.. exports.ListFiles(QueryValues.ParseTime(until)), paths], file);
    }

    private static async Task<byte[]> CreatePathsCsvAsync(
        WhatIfPlanner planner,
        StoredPlan plan,
        CancellationToken cancellation
    )
    {
        var solved = await planner.SolveUnchangedAsync(plan, cancellation);
        return await new PathExport(solved).CreateFile().CreateContentAsync();
    }

    private static async Task<BidRecord> LoadBidAsync(
        BidStore bids,
        string caseName,
        string id,
        CancellationToken cancellation
    ) => await bids.FindAsync(caseName, id, cancellation) ?? throw NotFoundException.ForName("bid", id, []);

    private static async Task<IResult> ServeFileAsync(List<ReportFile> files, string fileName)
    {
        var file = files.Find(candidate => candidate.Name == fileName)
            ?? throw NotFoundException.ForName("file", fileName, files.Select(candidate => candidate.Name));
        var isShownInBrowser = Path.GetExtension(fileName) is ".html" or ".json";
        var downloadName = isShownInBrowser ? null : fileName;
        return Results.Bytes(await file.CreateContentAsync(), file.MediaType, downloadName);
    }
}
