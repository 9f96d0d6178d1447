using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Scenarios;

namespace HydroDaemon.Planning.Solvers.Limits;

/// <summary>
/// Finds the most that a MWh costs or earns anywhere in a scenario graph. That sets the scale of the penalties, and of
/// money in the solvers.
/// </summary>
internal sealed class PriceCeiling(Portfolio portfolio, ScenarioGraph graph)
{
    /// <summary>Keeps the scale above zero in a case that has no prices at all.</summary>
    private const double MinPrice = 1;

    /// <summary>Avoids a division by zero for a machine without capacity.</summary>
    private const double MinLoadMw = 1e-9;

    /// <param name="mwhPerUnit">The energy equivalent of each reservoir.</param>
    public double Compute(double[] mwhPerUnit) =>
        PricesAndCosts().Concat(WaterPrices(mwhPerUnit)).Concat(MaxRunningCosts()).Append(MinPrice).Max();

    /// <summary>The magnitude of the highest value of each price and cost that the case gives per MWh.</summary>
    private IEnumerable<double> PricesAndCosts()
    {
        List<Parameter?> parameters = [];
        parameters.AddRange(portfolio.Zones.SelectMany(zone => new[] { zone.Price, zone.UnservedCost }));
        parameters.AddRange(portfolio.Generators.Select(generator => generator.Cost));
        parameters.AddRange(portfolio.Turbines.Select(turbine => turbine.Cost));
        parameters.AddRange(portfolio.Pumps.SelectMany(pump => new[] { pump.Cost, pump.GridFee }));
        parameters.AddRange(portfolio.Contracts.SelectMany(sale => new[] { sale.Price, sale.ShortfallCost }));
        parameters.AddRange(portfolio.Lines.Select(line => line.Cost));
        parameters.AddRange(portfolio.Reserves.Select(product => product.Price));
        return parameters.OfType<Parameter>().Distinct().Select(parameter => Math.Abs(graph.MaxValueOf(parameter)));
    }

    /// <summary>For each reservoir, the greater of its end value and its spill cost, per MWh of its water.</summary>
    private IEnumerable<double> WaterPrices(double[] mwhPerUnit)
    {
        foreach (var (index, reservoir) in portfolio.Reservoirs.Index())
        {
            var pricePerUnit = Math.Max(Math.Abs(reservoir.EndValue ?? 0), graph.MaxValueOf(reservoir.SpillCost));
            yield return pricePerUnit / mwhPerUnit[index];
        }
    }

    /// <summary>The highest cost per MWh of each machine that has more than a plain cost.</summary>
    private IEnumerable<double> MaxRunningCosts()
    {
        foreach (var generator in portfolio.Generators)
        {
            if (generator.Fuel is not null || generator.Commitment is not null || generator.CostSteps.Count > 0)
            {
                var cost = RunningCostPerMwh(generator.Cost, generator.Fuel, generator.Commitment, generator.MaxMw);
                yield return cost + generator.CostSteps.Sum(step => step.ExtraCost);
            }
        }

        foreach (var turbine in portfolio.Turbines)
        {
            if (turbine.Fuel is not null || turbine.Commitment is not null)
            {
                yield return RunningCostPerMwh(turbine.Cost, turbine.Fuel, turbine.Commitment, turbine.MaxMw);
            }
        }
    }

    private double RunningCostPerMwh(Parameter cost, FuelUse? fuel, UnitCommitment? commitment, Parameter maxMw)
    {
        var dearestFuel = fuel is null
            ? null
            : fuel with
            {
                Price = AtMax(fuel.Price),
                Co2Price = AtMax(fuel.Co2Price),
            };
        var commitmentCost = commitment is null ? 0 : CommitmentCostPerMwh(commitment, dearestFuel, maxMw);
        return RunningCosts.PerMwh(AtMax(cost), dearestFuel, context: default) + commitmentCost;
    }

    /// <summary>
    /// What being on adds to the cost of a MWh: an hour at the minimum load, with a cold start spread over the minimum
    /// time on.
    /// </summary>
    private double CommitmentCostPerMwh(UnitCommitment commitment, FuelUse? dearestFuel, Parameter maxMw)
    {
        var dearestCommitment = commitment with { CostPerHour = AtMax(commitment.CostPerHour) };
        var noLoadCostPerHour = RunningCosts.PerHourOnline(dearestCommitment, dearestFuel, context: default);
        var startCostPerHour = commitment.StartCosts[^1].Cost / Math.Max(1, commitment.MinUpHours);
        var costPerHour = noLoadCostPerHour + startCostPerHour;

        var hasMinimumLoad = !commitment.IsContinuous && commitment.MinMw != 0;
        var loadMw = hasMinimumLoad ? commitment.MinMw : graph.MaxValueOf(maxMw);
        return commitment.ChangeCost + (costPerHour / Math.Max(MinLoadMw, loadMw));
    }

    /// <summary>A parameter held at its highest value in the graph, so that it needs no context.</summary>
    private ConstantParameter AtMax(Parameter parameter) => new(graph.MaxValueOf(parameter));
}
