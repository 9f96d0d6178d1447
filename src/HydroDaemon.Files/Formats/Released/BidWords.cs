using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Cases.Reserves;

namespace HydroDaemon.Files.Formats.Released;

/// <summary>Translates the planning library's enums into the words used in stored bids and their documents.</summary>
/// <remarks>The members of the enums in this file are a released format. They are written in kebab case.</remarks>
internal static class BidWords
{
    public static ReserveDirectionJson ToJson(this ReserveDirection direction) =>
        direction switch
        {
            ReserveDirection.Symmetric => ReserveDirectionJson.Symmetric,
            ReserveDirection.Up => ReserveDirectionJson.Up,
            ReserveDirection.Down => ReserveDirectionJson.Down,
            _ => throw new ArgumentOutOfRangeException(nameof(direction)),
        };

    public static ReserveDirection ToPlanning(this ReserveDirectionJson direction) =>
        direction switch
        {
            ReserveDirectionJson.Symmetric => ReserveDirection.Symmetric,
            ReserveDirectionJson.Up => ReserveDirection.Up,
            ReserveDirectionJson.Down => ReserveDirection.Down,
            _ => throw new ArgumentOutOfRangeException(nameof(direction)),
        };

    public static PricingJson ToJson(this Pricing pricing) =>
        pricing switch
        {
            Pricing.PayAsCleared => PricingJson.PayAsCleared,
            Pricing.PayAsBid => PricingJson.PayAsBid,
            _ => throw new ArgumentOutOfRangeException(nameof(pricing)),
        };

    public static Pricing ToPlanning(this PricingJson pricing) =>
        pricing switch
        {
            PricingJson.PayAsCleared => Pricing.PayAsCleared,
            PricingJson.PayAsBid => Pricing.PayAsBid,
            _ => throw new ArgumentOutOfRangeException(nameof(pricing)),
        };

    public static LadderEndJson ToJson(this LadderLimit end) =>
        end switch
        {
            LadderLimit.Machines => LadderEndJson.Machines,
            LadderLimit.OtherProducts => LadderEndJson.OtherProducts,
            LadderLimit.Water => LadderEndJson.Water,
            LadderLimit.PriceCap => LadderEndJson.PriceCap,
            _ => throw new ArgumentOutOfRangeException(nameof(end)),
        };

    public static LadderLimit ToPlanning(this LadderEndJson end) =>
        end switch
        {
            LadderEndJson.Machines => LadderLimit.Machines,
            LadderEndJson.OtherProducts => LadderLimit.OtherProducts,
            LadderEndJson.Water => LadderLimit.Water,
            LadderEndJson.PriceCap => LadderLimit.PriceCap,
            _ => throw new ArgumentOutOfRangeException(nameof(end)),
        };

    public static ReserveProcessJson ToJson(this ReserveProcess process) =>
        process switch
        {
            ReserveProcess.Fcr => ReserveProcessJson.Fcr,
            ReserveProcess.Afrr => ReserveProcessJson.Afrr,
            ReserveProcess.Mfrr => ReserveProcessJson.Mfrr,
            ReserveProcess.Rr => ReserveProcessJson.Rr,
            _ => throw new ArgumentOutOfRangeException(nameof(process)),
        };

    public static ReserveProcess ToPlanning(this ReserveProcessJson process) =>
        process switch
        {
            ReserveProcessJson.Fcr => ReserveProcess.Fcr,
            ReserveProcessJson.Afrr => ReserveProcess.Afrr,
            ReserveProcessJson.Mfrr => ReserveProcess.Mfrr,
            ReserveProcessJson.Rr => ReserveProcess.Rr,
            _ => throw new ArgumentOutOfRangeException(nameof(process)),
        };

    public static AwardedJson ToJson(this AwardScenario awarded) =>
        awarded switch
        {
            AwardScenario.Nothing => AwardedJson.Nothing,
            AwardScenario.AsPlanned => AwardedJson.AsPlanned,
            AwardScenario.Everything => AwardedJson.Everything,
            _ => throw new ArgumentOutOfRangeException(nameof(awarded)),
        };
}

internal enum ReserveDirectionJson
{
    Symmetric,
    Up,
    Down,
}

internal enum PricingJson
{
    PayAsCleared,
    PayAsBid,
}

internal enum LadderEndJson
{
    Machines,
    OtherProducts,
    Water,
    PriceCap,
}

internal enum ReserveProcessJson
{
    Fcr,
    Afrr,
    Mfrr,
    Rr,
}

internal enum AwardedJson
{
    Nothing,
    AsPlanned,
    Everything,
}
