using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Concessions;
using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Studies.Limits;

/// <summary>
/// Describes the plant as a scheduler knows it that follows plans. It has the machines, the volumes, the limits on flows
/// and the limits with a price. Of the <see cref="SeasonalLimits"/> it knows only what the plan has published.
/// </summary>
internal sealed class PublishedRules(Portfolio portfolio)
{
    private readonly FlowLayout layout = new(portfolio);

    /// <summary>Creates the portfolio of one day.</summary>
    /// <param name="limits">The release limits of that day.</param>
    public Portfolio CreatePortfolio(IReadOnlyList<ReleaseLimit> limits)
    {
        var lakes = portfolio.Reservoirs.ToArray();
        foreach (var unknown in layout.SoftLimits.Where(limit => SeasonalLimits.IsPublished(portfolio, limit)))
        {
            var index = unknown.Reservoir!.Value;
            var lake = lakes[index];
            var inForce = limits.Where(limit => limit.Reservoir == lake.Name && limit.From is not null).ToList();
            lakes[index] = unknown.Kind switch
            {
                LimitKind.FillingRule => LearnFillingRule(lake, inForce),
                LimitKind.MinLevel => LearnMinLevel(lake, inForce),
                _ => LearnFloodRoom(lake, inForce),
            };
        }

        return portfolio with
        {
            Reservoirs = lakes,
        };
    }

    private static Reservoir LearnFillingRule(Reservoir lake, List<ReleaseLimit> inForce)
    {
        var published = inForce.Find(limit => !limit.MustReach);
        var level = new ConstantParameter(published?.Level ?? 0);
        var rule = new FillingRule(level, PassesInflow: published?.Kind == ReleaseLimitKind.InflowOnly);
        return lake with { Rules = lake.Rules with { Filling = rule } };
    }

    private static Reservoir LearnMinLevel(Reservoir lake, List<ReleaseLimit> inForce)
    {
        var published = inForce.Find(limit => limit is { MustReach: true, Kind: ReleaseLimitKind.NoRelease });
        var level = published?.Level ?? SeasonalLimits.FindStandingValue((CalendarParameter)lake.MinLevel);
        return lake with { MinLevel = new ConstantParameter(level) };
    }

    private static Reservoir LearnFloodRoom(Reservoir lake, List<ReleaseLimit> inForce)
    {
        if (inForce.Find(limit => limit.Kind == ReleaseLimitKind.MustRelease) is { } published)
        {
            return lake with { FloodRoom = lake.MaxLevel.Map(capacity => capacity - published.Level) };
        }

        var standingRoom = SeasonalLimits.FindStandingValue((CalendarParameter)lake.FloodRoom!);
        return lake with { FloodRoom = new ConstantParameter(standingRoom) };
    }
}
