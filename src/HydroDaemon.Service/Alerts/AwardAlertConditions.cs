using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Messaging;
using NodaTime;

namespace HydroDaemon.Service.Alerts;

/// <summary>The alerts about results that add up to more than was offered, or than the machines can hold.</summary>
/// <param name="bids">The bids whose delivery is not over.</param>
internal sealed class AwardAlertConditions(Case planningCase, IReadOnlyList<BidRecord> bids, Instant now)
{
    // Partial awards and an owner's share leave rounding errors, which are far below any lot.
    private const double ToleranceMw = 0.01;

    // The text stays short however many results there are.
    private const int MaxNamedResults = 5;

    /// <summary>One condition for each auction. It names the first hours that have too much.</summary>
    /// <param name="results">The results in force.</param>
    public IEnumerable<AlertCondition> ForResults(IReadOnlyList<ReserveResult> results)
    {
        var conditions = new List<AlertCondition>();
        foreach (var product in planningCase.Portfolio.Reserves)
        {
            var running = results.Where(result => result.Product == product.Name && result.End.ToInstant() > now);
            conditions.AddRange(ForProduct(product, [.. running]));
        }

        return conditions.DistinctBy(condition => condition.Subject);
    }

    private static bool Covers(ReserveResult result, Instant time) =>
        result.Start.ToInstant() <= time && time < result.End.ToInstant();

    // The daemon does not see which revision was submitted. Without an approval, it may have been any.
    private static IEnumerable<BidDocument> ListSubmittable(BidRecord bid) =>
        bid.Approved is { } approved ? [approved] : bid.Revisions;

    private IEnumerable<AlertCondition> ForProduct(ReserveProduct product, List<ReserveResult> results)
    {
        foreach (var time in ListTimesToCheck(product, results))
        {
            var covering = results.FindAll(result => Covers(result, time));
            var awardedMw = covering.Sum(result => result.Mw);
            if (DescribeExceededLimit(product, time, awardedMw) is { } limit)
            {
                yield return CreateCondition(product, time, covering, limit);
            }
        }
    }

    // The sum rises only where a result starts, and what was offered changes only where a ladder starts.
    private IEnumerable<Instant> ListTimesToCheck(ReserveProduct product, List<ReserveResult> results)
    {
        var ladders = bids.SelectMany(bid => bid.Latest.Ladders).Where(ladder => ladder.Product == product.Name);
        var starts = results.Select(result => result.Start.ToInstant()).Concat(ladders.Select(ladder => ladder.Start));
        return starts.Select(start => Instant.Max(start, now)).Distinct().Order();
    }

    private string? DescribeExceededLimit(ReserveProduct product, Instant time, double awardedMw)
    {
        if (FindOfferedMw(product, time) is { } offeredMw && awardedMw > offeredMw + ToleranceMw)
        {
            return $"only {offeredMw:G6} MW were offered";
        }

        var holdableMw = AwardCheck.ComputeHoldableMw(product, planningCase.Portfolio);
        if (awardedMw > holdableMw + ToleranceMw)
        {
            return $"its machines can hold only {holdableMw:G6} MW";
        }

        return awardedMw > product.MaxMw + ToleranceMw ? $"its maxMw is {product.MaxMw:G6}" : null;
    }

    /// <summary>The most that the daemon's bid offered for an instant, or null if it prepared none.</summary>
    private double? FindOfferedMw(ReserveProduct product, Instant time) =>
        bids.SelectMany(ListSubmittable)
            .SelectMany(revision => revision.Ladders)
            .Where(ladder => ladder.Product == product.Name && ladder.Delivery.Contains(time))
            .Max(ladder => (double?)ladder.MostMw);

    private AlertCondition CreateCondition(
        ReserveProduct product,
        Instant time,
        List<ReserveResult> results,
        string limit
    )
    {
        var zone = planningCase.Live.TimeZone;
        var gate = product.GateClosure.TimeFor(product.DeliveryContaining(time, zone).Start, zone);
        var start = results.Max(result => result.Start.ToInstant());
        var parts = results.TakeLast(MaxNamedResults).Select(result => $"'{result.Id}' with {result.Mw:G6} MW");
        return new AlertCondition(
            AlertCodes.AwardExcess,
            Severity.Critical,
            $"{product.Name} {WireJson.FormatTime(gate)}",
            $"The results for '{product.Name}' from {WireJson.FormatTime(start)} add up to "
                + $"{results.Sum(result => result.Mw):G6} MW, but {limit}: {string.Join(", ", parts)}.",
            "Compare them with the auction's. Withdraw a result that came twice, or correct a wrong one with replaces."
        );
    }
}
