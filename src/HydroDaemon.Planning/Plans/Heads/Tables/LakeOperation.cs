using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Dynamic.Curves;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Plans.Heads.Tables;

/// <summary>Says what the turbines and pumps of one lake earn in one node, for each net release of the stage.</summary>
/// <remarks>
/// The curve starts with all pumps running and all turbines still. From there, water is released in merit order: by
/// pumping less, by generating, and at last by spilling. Water that is passed on, or pumped from below, counts for
/// the energy that it gives further down, at the price of the same block.
/// </remarks>
internal sealed class LakeOperation
{
    private readonly Problem problem;
    private readonly List<TurbineBlock> turbineBlocks = [];
    private readonly List<Release> pumpingLess = [];
    private readonly double leastRelease;
    private readonly double profitOfLeastRelease;
    private readonly double spillRoom;

    /// <param name="otherInflow">What the rest of the valley adds to the lake in the stage.</param>
    public LakeOperation(LakeModel model, int stage, int node, double otherInflow)
    {
        problem = model.Problem;
        var inflow = otherInflow;
        for (var block = 0; block <= problem.LastBlockOf(stage); block++)
        {
            var context = problem.Graph.ContextAt(stage, node, block);
            inflow += problem.VolumeOf(model.Lake.Inflow, model.Lake, context);
            inflow -= problem.VolumeOf(model.Lake.MinSpill, model.Lake, context);
            AddTurbines(model, context);
            AddPumps(model, context);
        }

        leastRelease = -Math.Max(0, inflow) - pumpingLess.Sum(release => release.Units);
        profitOfLeastRelease = -pumpingLess.Sum(release => release.Profit);
        spillRoom = model.Capacity - leastRelease;
    }

    /// <summary>Gives the head of a turbine in a block, as a multiple of the nominal head.</summary>
    public delegate double HeadSource(int block, int turbine);

    /// <summary>Creates the concave curve of the profit, which is not discounted.</summary>
    public PiecewiseLinear CreateProfitCurve(HeadSource headOf)
    {
        List<Release> releases = [.. pumpingLess, new Release(spillRoom, Profit: 0)];
        foreach (var turbineBlock in turbineBlocks)
        {
            AddGeneration(releases, turbineBlock, headOf(turbineBlock.Block, turbineBlock.Turbine));
        }

        releases.Sort((first, second) => second.ProfitPerUnit.CompareTo(first.ProfitPerUnit));
        var units = new double[releases.Count + 1];
        var profits = new double[releases.Count + 1];
        units[0] = leastRelease;
        profits[0] = profitOfLeastRelease;
        for (var i = 0; i < releases.Count; i++)
        {
            units[i + 1] = units[i] + releases[i].Units;
            profits[i + 1] = profits[i] + releases[i].Profit;
        }

        return new PiecewiseLinear(units, profits);
    }

    private void AddTurbines(LakeModel model, in BlockContext context)
    {
        var hours = problem.Stages[context.Stage].Blocks[context.Block].Hours;
        foreach (var index in model.Turbines)
        {
            var turbine = problem.Portfolio.Turbines[index];
            var price = problem.FlowLayout.Revenues.PriceIn(turbine.Zone).ValueAt(context);
            turbineBlocks.Add(
                new TurbineBlock(
                    context.Block,
                    index,
                    hours,
                    AvailableMw(turbine.Name, turbine.MaxMw, context),
                    MarginPerMwh: price - RunningCosts.PerMwh(turbine.Cost, turbine.Fuel, context),
                    EarnedBelowPerMwh: Math.Max(0, price) * turbine.To.Sum(model.ComputeMwhOf)
                )
            );
        }
    }

    private void AddPumps(LakeModel model, in BlockContext context)
    {
        var hours = problem.Stages[context.Stage].Blocks[context.Block].Hours;
        foreach (var pump in model.Pumps)
        {
            var mwh = hours * AvailableMw(pump.Name, pump.MaxMw, context);
            var price = problem.FlowLayout.Revenues.PriceIn(pump.Zone).ValueAt(context);
            var zoneFee = problem.Portfolio.Zones[pump.Zone].GridFee?.ValueAt(context) ?? 0;
            var lostBelow = pump.From is { } source ? Math.Max(0, price) * model.ComputeMwhOf(source) : 0;
            var costPerMwh = price + zoneFee + RunningCosts.PerMwh(pump, context) + lostBelow;
            if (mwh > SoftLimit.Tolerance)
            {
                pumpingLess.Add(new Release(mwh * pump.To.UnitsPerMwh, mwh * costPerMwh));
            }
        }
    }

    /// <summary>Adds a release for each segment of a turbine's efficiency curve.</summary>
    private void AddGeneration(List<Release> releases, TurbineBlock block, double headRatio)
    {
        var turbine = problem.Portfolio.Turbines[block.Turbine];
        var maxMw = turbine.DataSheet.MaxWater is { } maxWater
            ? Math.Min(block.AvailableMw, turbine.OutputAtLimit(maxWater, headRatio))
            : block.AvailableMw;
        var cornerScale = turbine.DataSheet.HasPowerCurve ? headRatio : 1;
        var segments = turbine.EfficiencySegments;
        var fromMw = 0.0;
        for (var k = 0; k < Math.Max(1, segments.Count); k++)
        {
            var toMw = k < segments.Count - 1 ? Math.Min(maxMw, cornerScale * segments[k].ToMw) : maxMw;
            var mwh = block.Hours * (toMw - fromMw);
            var nominalMwh = block.Hours * (turbine.WaterFor(toMw, headRatio) - turbine.WaterFor(fromMw, headRatio));
            if (mwh > SoftLimit.Tolerance)
            {
                var profit = (mwh * block.MarginPerMwh) + (nominalMwh * block.EarnedBelowPerMwh);
                releases.Add(new Release(nominalMwh * turbine.UnitsPerMwh, profit));
            }

            fromMw = toMw;
        }
    }

    private double AvailableMw(string machine, Parameter maxMw, in BlockContext context)
    {
        var leftByOutages = problem.Stages[context.Stage].Blocks[context.Block].AvailableMw;
        return Math.Min(maxMw.ValueAt(context), leftByOutages.GetValueOrDefault(machine, double.MaxValue));
    }

    /// <summary>A release is an amount of water in which each unit earns the same, with what all of it earns.</summary>
    private readonly record struct Release(double Units, double Profit)
    {
        public double ProfitPerUnit { get; } = Profit / Units;
    }

    /// <summary>Holds what does not depend on the head, for one turbine in one block.</summary>
    /// <param name="EarnedBelowPerMwh">What the nominal water of one MWh earns further down.</param>
    private readonly record struct TurbineBlock(
        int Block,
        int Turbine,
        double Hours,
        double AvailableMw,
        double MarginPerMwh,
        double EarnedBelowPerMwh
    );
}
