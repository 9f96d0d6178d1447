using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Planning.Series;

namespace HydroDaemon.Files.Formats.Released;

/// <summary>Translates the planning library's enums into the words used in stored plans and in messages.</summary>
/// <remarks>The members of the enums in this file are a released format. They are written in kebab case.</remarks>
internal static class PlanWords
{
    public static OfferStatusJson ToJson(this OfferStatus status) =>
        status switch
        {
            OfferStatus.Open => OfferStatusJson.Open,
            OfferStatus.Offered => OfferStatusJson.Offered,
            OfferStatus.Awarded => OfferStatusJson.Awarded,
            _ => throw new ArgumentOutOfRangeException(nameof(status)),
        };

    public static OfferStatus ToPlanning(this OfferStatusJson status) =>
        status switch
        {
            OfferStatusJson.Open => OfferStatus.Open,
            OfferStatusJson.Offered => OfferStatus.Offered,
            OfferStatusJson.Awarded => OfferStatus.Awarded,
            _ => throw new ArgumentOutOfRangeException(nameof(status)),
        };

    public static ReleaseLimitKindJson ToJson(this ReleaseLimitKind kind) =>
        kind switch
        {
            ReleaseLimitKind.NoRelease => ReleaseLimitKindJson.NoRelease,
            ReleaseLimitKind.InflowOnly => ReleaseLimitKindJson.InflowOnly,
            ReleaseLimitKind.MustRelease => ReleaseLimitKindJson.MustRelease,
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public static ReleaseLimitKind ToPlanning(this ReleaseLimitKindJson kind) =>
        kind switch
        {
            ReleaseLimitKindJson.NoRelease => ReleaseLimitKind.NoRelease,
            ReleaseLimitKindJson.InflowOnly => ReleaseLimitKind.InflowOnly,
            ReleaseLimitKindJson.MustRelease => ReleaseLimitKind.MustRelease,
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public static OverrideKindJson ToJson(this OverrideKind kind) =>
        kind switch
        {
            OverrideKind.Hold => OverrideKindJson.Hold,
            OverrideKind.Pin => OverrideKindJson.Pin,
            OverrideKind.Shift => OverrideKindJson.Shift,
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public static OverrideKind ToPlanning(this OverrideKindJson kind) =>
        kind switch
        {
            OverrideKindJson.Hold => OverrideKind.Hold,
            OverrideKindJson.Pin => OverrideKind.Pin,
            OverrideKindJson.Shift => OverrideKind.Shift,
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
}

internal enum OfferStatusJson
{
    Open,
    Offered,
    Awarded,
}

internal enum ReleaseLimitKindJson
{
    NoRelease,
    InflowOnly,
    MustRelease,
}

internal enum OverrideKindJson
{
    Hold,
    Pin,
    Shift,
}
