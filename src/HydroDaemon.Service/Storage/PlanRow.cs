using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>A row of the plans' table, whose times are Unix milliseconds.</summary>
/// <param name="Uses">A JSON array of journal positions.</param>
/// <param name="GateClosure">The first gate closure of the plan's open offers, if it has any.</param>
/// <param name="Document">Compressed JSON.</param>
internal sealed record PlanRow(
    string CaseName,
    long Sequence,
    string Id,
    long Time,
    long Position,
    string Reason,
    string Uses,
    long? GateClosure,
    byte[] Document,
    long? SkippedFrom
)
{
    public const string Columns =
        "case_name, sequence, id, time, position, reason, uses, gate_closure, document, skipped_from";

    public static PlanRow FromPlan(string caseName, StoredPlan plan)
    {
        var firstGateClosure = plan
            .Live.Offers.Where(offer => offer.Status == OfferStatus.Open && !offer.IsExpectation)
            .Min(offer => (Instant?)offer.GateClosure);
        return new PlanRow(
            caseName,
            plan.Sequence,
            plan.Id,
            plan.Time.ToUnixTimeMilliseconds(),
            plan.Position,
            plan.Reason,
            WireJson.Write(plan.Uses),
            firstGateClosure?.ToUnixTimeMilliseconds(),
            Compression.CompressJson(plan.Document),
            plan.SkippedFrom
        );
    }

    public StoredPlan ToPlan() =>
        new(
            CaseName,
            Sequence,
            Id,
            Instant.FromUnixTimeMilliseconds(Time),
            Position,
            Reason,
            WireJson.Read<long[]>(Uses),
            Compression.DecompressJson<PlanDocument>(Document)
        )
        {
            SkippedFrom = SkippedFrom,
        };
}
