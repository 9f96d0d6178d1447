using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Studies;
using NodaTime;

namespace HydroDaemon.Service.Questions;

/// <summary>Checks a what-if request against its case and plan.</summary>
internal static class WhatIfValidator
{
    /// <summary>Gives the changes in the planner's terms, or throws an <see cref="InputException"/>.</summary>
    public static WhatIf Validate(WhatIfRequest request, Case planningCase, LivePlan livePlan)
    {
        var levels = request.Levels ?? new Dictionary<string, double>();
        foreach (var (lakeName, level) in levels)
        {
            CheckLevel(livePlan, lakeName, level);
        }

        var priceFactor = ConvertToFactor("priceChangePercent", request.PriceChangePercent ?? 0);
        var inflowFactor = ConvertToFactor("inflowChangePercent", request.InflowChangePercent ?? 0);
        var outage = request.Outage is null ? null : ConvertOutage(request.Outage, planningCase.Portfolio);
        return new WhatIf(levels, priceFactor, inflowFactor, outage);
    }

    private static void CheckLevel(LivePlan livePlan, string lakeName, double level)
    {
        var lakes = livePlan.ListLakes();
        var lake = lakes.Find(candidate => candidate.Name == lakeName);
        if (lake is null)
        {
            var suggestion = Spelling.Suggest(lakeName, lakes.Select(candidate => candidate.Name));
            throw new InputException($"there is no lake '{Excerpt.Shorten(lakeName)}'. {suggestion}".TrimEnd());
        }

        CheckRange($"levels.{lakeName}", level, 0, lake.Capacity);
    }

    private static double ConvertToFactor(string field, double changePercent)
    {
        CheckRange(field, changePercent, WhatIfRequest.MinChangePercent, WhatIfRequest.MaxChangePercent);
        return 1 + (changePercent / 100);
    }

    private static Outage ConvertOutage(WhatIfOutage outage, Portfolio portfolio)
    {
        if (!portfolio.MachineNames.Contains(outage.Machine) || outage.End <= outage.Start)
        {
            throw new InputException("an outage needs a machine of the case, and an end after its start.");
        }

        var availableMw = outage.AvailableMw ?? 0;
        if (!double.IsFinite(availableMw) || availableMw < 0)
        {
            throw new InputException($"'outage.availableMw' must be a number of 0 or more, but is {availableMw}.");
        }

        return new Outage(outage.Machine, new Interval(outage.Start, outage.End), availableMw);
    }

    private static void CheckRange(string field, double value, double min, double max)
    {
        var isInRange = value >= min && value <= max;
        if (!isInRange)
        {
            throw new InputException($"'{field}' must be a number from {min} to {max}, but is {value}.");
        }
    }
}
