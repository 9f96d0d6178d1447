using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>Reads what a case charges, in money, for violating its soft limits.</summary>
internal static class PenaltyReader
{
    private static readonly OrderedDictionary<string, string[]> LimitsBySection = new()
    {
        ["reservoirs"] =
        [
            "min",
            "floodRoom",
            "endMin",
            "endMax",
            "minOutflow",
            "minSpill",
            "maxSpill",
            "maxRisePerDay",
            "maxFallPerDay",
            "maxOutflow",
            "maxDischarge",
            "fillingRule",
        ],
        ["gates"] = ["minFlow"],
        ["turbines"] = ["reserve"],
        ["reserves"] = ["shortfall"],
        ["zones"] = ["demandMw", "spinningReserveMw", "surplus"],
        ["contracts"] = ["shortfall"],
    };

    public static Dictionary<LimitKey, double> Read(CaseSection root, HorizonSettings horizon, Portfolio portfolio)
    {
        var prices = new Dictionary<LimitKey, double>();
        if (root["penalties"] is not { } field)
        {
            return prices;
        }

        if (horizon is not LiveHorizon)
        {
            throw field.CreateError("the limits of an explicit case are hard, and so have no penalties.");
        }

        var sections = field.AsSection([.. LimitsBySection.Keys]);
        RejectUnusedReserveSection(sections, portfolio);
        foreach (var (section, limitNames) in LimitsBySection)
        {
            var assetNames = root.EntriesOf(section).ConvertAll(asset => asset.Name);
            foreach (var asset in sections.EntriesOf(section))
            {
                asset.FindIndex(asset.Name, assetNames, kind: section.TrimEnd('s'));
                var limits = asset.AsSection(limitNames);
                foreach (var name in limitNames.Where(limits.Has))
                {
                    prices[new LimitKey(section, asset.Name, name)] = limits.GetRequired(name).AsPositive();
                }
            }
        }

        return prices;
    }

    private static void RejectUnusedReserveSection(CaseSection sections, Portfolio portfolio)
    {
        if (!portfolio.HasPooledReserve)
        {
            sections.RejectFields("each product is held on one turbine, so give that turbine's 'reserve'.", "reserves");
        }
    }
}
