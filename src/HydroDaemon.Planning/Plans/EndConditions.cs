using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Extensive;

namespace HydroDaemon.Planning.Plans;

/// <summary>Gives a lake without an end condition one, so that it is not emptied for the horizon's sake.</summary>
internal static class EndConditions
{
    /// <summary>Water left is worth what it would be worth at that season if normal years went on for ever.</summary>
    public static Portfolio AddMissingEndValues(Portfolio portfolio, Func<ScenarioGraph> yearAfter, List<string> notes)
    {
        if (!portfolio.Reservoirs.Any(IsOpenEnded))
        {
            return portfolio;
        }

        var endless = portfolio.WithBoundaryConditions(
            [.. portfolio.Reservoirs.Select(lake => lake.InitialLevel)],
            null
        );

        // Over months of unordered hours, a machine is on for just as much of them as it needs.
        endless = endless with
        {
            Turbines = [.. endless.Turbines.Select(one => one with { Commitment = null })],
            Pumps = [.. endless.Pumps.Select(one => one with { Commitment = null })],
            Generators = [.. endless.Generators.Select(one => one with { Commitment = null })],
        };
        var year = new Problem(endless, yearAfter(), new RiskMeasure(1, 0, RiskKind.Nested), [])
        {
            IsLive = true,
        }.WithSoftLimits();
        var (values, mwhPerUnit) = (CyclicYear.ComputeWaterValues(year), portfolio.ComputeEnergyEquivalents());

        // Where a normal year breaks a limit, the dual is a penalty and no price.
        var dearest = Penalties.MaxPricePerMwh(endless, year.Graph, mwhPerUnit);
        Reservoir[] reservoirs =
        [
            .. portfolio.Reservoirs.Select(
                (lake, i) =>
                    IsOpenEnded(lake)
                        ? lake with
                        {
                            EndValue = Math.Clamp(values[i], 0, dearest * mwhPerUnit[i]),
                        }
                        : lake
            ),
        ];
        notes.AddRange(
            reservoirs
                .Where((_, i) => IsOpenEnded(portfolio.Reservoirs[i]))
                .Select(lake =>
                    $"'{lake.Name}' has no end condition, so water left counts {lake.EndValue:0.##} per {lake.Unit.Name}: its value then in a normal year."
                )
        );
        return portfolio with { Reservoirs = reservoirs };
    }

    private static bool IsOpenEnded(Reservoir reservoir) =>
        reservoir is { IsIntake: false, EndMin: null, EndMax: null, EndValue: null };
}
