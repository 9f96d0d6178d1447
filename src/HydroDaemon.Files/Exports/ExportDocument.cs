using HydroDaemon.Files.Formats.Released.LivePlans;
using NodaTime;

namespace HydroDaemon.Files.Exports;

/// <summary>
/// The targets, water values and cuts of a plan: <c>export.json</c>, and what <c>export --json</c> prints.
/// </summary>
/// <param name="Envelopes">By how much the cuts of each time may overrate the water.</param>
/// <remarks>The property names in this file, and their order, are a released format.</remarks>
internal sealed record ExportDocument(
    string Case,
    string PlanId,
    Instant At,
    string Currency,
    IReadOnlyList<ExportDocument.LakeTargets> Reservoirs,
    IReadOnlyList<ExportDocument.WaterValueTable> WaterValues,
    IReadOnlyList<TimedCutJson> Cuts,
    IReadOnlyList<EnvelopeGapJson> Envelopes,
    IReadOnlyList<PriceResponseJson> PriceResponses,
    IReadOnlyList<ReleaseLimitJson> ReleaseLimits
)
{
    /// <summary>Null for a plan that release 0.1.0 stored.</summary>
    public Contracts.ProductionSchedule? Schedule { get; init; }

    /// <summary>Null where <see cref="Schedule"/> is.</summary>
    public IReadOnlyList<Contracts.BreakEvenPrice>? BreakEvenPrices { get; init; }

    /// <summary>The share of the plant to which the levels and the cuts belong, or null for all of it.</summary>
    public double? OwnerShare { get; init; }

    /// <summary>A lake's level at the time of the plan, and its targets from then on.</summary>
    internal sealed record LakeTargets(string Name, string Unit, double Level, IReadOnlyList<TimedTargetJson> Targets);

    /// <summary>A lake's water value at each of several levels, at the end of a stage.</summary>
    internal sealed record WaterValueTable(
        string Reservoir,
        string Unit,
        Instant Time,
        double[] Levels,
        double[] WaterValues
    );
}
