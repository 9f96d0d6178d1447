using HydroDaemon.Planning.Cases.Reserves;
using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads how the bids for a reserve product are made.</summary>
internal static class BidRulesReader
{
    private const int MaxLadderSteps = 200;

    /// <summary>The length of an Energy Identification Code (EIC).</summary>
    private const int EicLength = 16;

    private static readonly OrderedDictionary<string, ReserveProcess> Processes = new()
    {
        ["fcr"] = ReserveProcess.Fcr,
        ["afrr"] = ReserveProcess.Afrr,
        ["mfrr"] = ReserveProcess.Mfrr,
        ["rr"] = ReserveProcess.Rr,
    };

    private static readonly OrderedDictionary<string, Pricing> Pricings = new()
    {
        ["pay-as-cleared"] = Pricing.PayAsCleared,
        ["pay-as-bid"] = Pricing.PayAsBid,
    };

    public static BidRules Read(CaseField field, ReserveProduct product, ParameterReader parameters)
    {
        var section = field.AsSection(
            "pricing",
            "priceCap",
            "marginalPrice",
            "maxSteps",
            "prepare",
            "approval",
            "process",
            "sender",
            "receiver",
            "area",
            "resource"
        );
        var defaults = BidRules.DefaultFor(product.Period);
        var process = section["process"]?.AsChoice(Processes) ?? defaults.Address.Process;
        var rules = new BidRules(
            PreparationLeadTime: section["prepare"]?.AsDuration() ?? defaults.PreparationLeadTime,
            Pricing: section["pricing"]?.AsChoice(Pricings) ?? defaults.Pricing,
            PriceCap: section["priceCap"]?.AsPositive(),
            MaxSteps: section["maxSteps"]?.AsInteger(min: 1, MaxLadderSteps) ?? defaults.MaxSteps,
            MarginalPrice: parameters.ReadSigned(section["marginalPrice"], RequiredUnit.Price),
            NeedsApproval: section["approval"]?.AsBoolean() ?? defaults.NeedsApproval,
            Address: ReadAddress(section, process)
        );
        if (rules.PreparationLeadTime < Duration.FromMinutes(1))
        {
            throw section.GetRequired("prepare").CreateError("must be at least a minute.");
        }

        // The price of such a bid comes from a forecast of the clearing price, which is fitted to a series.
        var clearingPrice = rules.MarginalPrice ?? product.Price;
        if (rules.Pricing == Pricing.PayAsBid && clearingPrice is not SeriesParameter)
        {
            var pricing = section.GetRequired("pricing");
            throw pricing.CreateError("pay-as-bid needs past results. Name their series as 'marginalPrice'.");
        }

        return rules;
    }

    private static BidAddress ReadAddress(CaseSection section, ReserveProcess process) =>
        new(
            process,
            Sender: ReadEicCode(section["sender"]),
            Receiver: ReadEicCode(section["receiver"]),
            Area: ReadEicCode(section["area"]),
            Resource: ReadEicCode(section["resource"])
        );

    private static string? ReadEicCode(CaseField? field)
    {
        if (field is null)
        {
            return null;
        }

        var code = field.AsText();
        var hasValidCharacters = code.All(character => char.IsAsciiLetterOrDigit(character) || character == '-');
        if (code.Length != EicLength || !hasValidCharacters)
        {
            throw field.CreateError($"'{code}' is no EIC code, which has {EicLength} letters, digits and hyphens.");
        }

        return code.ToUpperInvariant();
    }
}
