using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Plans.Limits;

/// <summary>Takes the steering penalties out of the water values that a live plan publishes.</summary>
/// <remarks>
/// Water values and their tables are capped at what a MWh is expected to earn at best. Cuts are capped at the highest
/// price of any scenario, so that a scheduler which reads nothing else keeps the water. A cut that is too steep gives
/// way to the tangent with the capped slopes, which leaves the value unchanged wherever it was not too steep.
/// The floor for both is the cost of getting rid of water at the lowest price.
/// </remarks>
internal sealed class WaterValueCaps
{
    private readonly Problem problem;

    private WaterValueCaps(Problem problem, WaterClaims claims)
    {
        this.problem = problem;
        Prices = new PriceOutlook(problem);
        Lakes = [.. problem.Portfolio.Lakes.Select(lake => new LakeCap(problem, lake, claims))];
    }

    public PriceOutlook Prices { get; }

    public IReadOnlyList<LakeCap> Lakes { get; }

    /// <summary>Creates the caps, or returns null if no penalty can enter a water value.</summary>
    public static WaterValueCaps? CreateIfNeeded(Problem problem)
    {
        if (problem.Penalties is null || !problem.IsLive)
        {
            return null;
        }

        var claims = new WaterClaims(problem);
        return claims.IsEmpty ? null : new WaterValueCaps(problem, claims);
    }

    /// <summary>Caps the water values and the cuts at the end of a stage.</summary>
    /// <param name="levels">By reservoir, the levels of its table.</param>
    public StageWaterValues Apply(int stage, StageWaterValues raw, Simulation simulation, double[][] levels)
    {
        var meanLevels = simulation.MeanLevelsAfter(stage);
        var envelope = CreateEnvelope(stage, raw.FinestCuts);
        var valueRange = ComputeRange(stage, Prices.ExpectedBestFrom(stage));
        RemoveUnpaidPenalties(valueRange, stage, raw.AtMean, simulation);
        var hasOtherSlopes = Lakes.Count > 1 && raw.Cuts.Count > 0;
        var byLevel = Array.ConvertAll(raw.ByLevel, values => values.ToArray());
        foreach (var lake in Lakes.Select(cap => cap.Lake))
        {
            foreach (var (i, level) in levels[lake].Index())
            {
                double[] slopes = [.. hasOtherSlopes ? envelope.SlopesAt(meanLevels, lake, level) : raw.AtMean];
                slopes[lake] = raw.ByLevel[lake][i];
                byLevel[lake][i] = Clip(slopes, valueRange)[lake];
            }
        }

        var cuts = problem.PublishesCutsAfter(stage) ? ClipCuts(stage, raw.Cuts, envelope) : raw.Cuts;
        return new StageWaterValues(Clip(raw.AtMean, valueRange), byLevel, cuts)
        {
            MaxOverestimate = raw.MaxOverestimate,
        };
    }

    /// <summary>Creates the envelope of some cuts, over the levels that are possible at the end of a stage.</summary>
    public CutEnvelope CreateEnvelope(int stage, IReadOnlyList<Cut> cuts)
    {
        var reservoirs = Enumerable.Range(0, problem.Portfolio.Reservoirs.Count);
        return new CutEnvelope(cuts, [.. reservoirs.Select(reservoir => CapacityAfter(stage, reservoir))]);
    }

    public double CapacityAfter(int stage, int reservoir) =>
        problem.Graph.MaxValueOf(problem.Portfolio.Reservoirs[reservoir].MaxLevel, stage, problem.LastBlockOf(stage));

    private List<Cut> ClipCuts(int stage, IReadOnlyList<Cut> rawCuts, CutEnvelope envelope)
    {
        var range = ComputeRange(stage, Prices.HighestFrom(stage));
        var clippedSlopes = new HashSet<double[]>(ArrayComparer<double>.Instance);
        var cuts = new List<Cut>();
        foreach (var cut in rawCuts)
        {
            var slopes = Clip(cut.Slopes, range);
            if (slopes.SequenceEqual(cut.Slopes))
            {
                cuts.Add(cut);
            }
            else if (clippedSlopes.Add(slopes))
            {
                cuts.Add(envelope.CreateTangent(slopes));
            }
        }

        return cuts;
    }

    private ValueRange ComputeRange(int stage, double pricePerMwh)
    {
        var reservoirs = problem.Portfolio.Reservoirs;
        double[] floors = [.. reservoirs.Select(_ => double.NegativeInfinity)];
        double[] ceilings = [.. reservoirs.Select(_ => double.PositiveInfinity)];
        foreach (var cap in Lakes)
        {
            if (cap.HasFloorAfter(stage))
            {
                floors[cap.Lake] = cap.ComputeFloor(stage, Prices.LowestFrom(stage));
            }

            if (cap.HasCeilingAfter(stage))
            {
                ceilings[cap.Lake] = cap.ComputeCeiling(stage, pricePerMwh);
            }
        }

        return new ValueRange(floors, ceilings, pricePerMwh);
    }

    /// <summary>
    /// Where a steering penalty drives a lake's value out of its range, the edge of the range is what gets published.
    /// A penalty in money then counts only with the chance that the plan pays it.
    /// </summary>
    private void RemoveUnpaidPenalties(ValueRange range, int stage, double[] values, Simulation simulation)
    {
        var clipped = Clip(values, range);
        foreach (var cap in Lakes)
        {
            if (values[cap.Lake] > clipped[cap.Lake])
            {
                range.Ceilings[cap.Lake] -= cap.SumUnpaidPenalties(stage, SoftLevelBound.Lower, simulation);
            }
            else if (values[cap.Lake] < clipped[cap.Lake])
            {
                range.Floors[cap.Lake] += cap.SumUnpaidPenalties(stage, SoftLevelBound.Upper, simulation);
            }
        }
    }

    private double[] Clip(double[] slopes, ValueRange range)
    {
        double[] clipped = [.. slopes];
        foreach (var cap in Lakes)
        {
            var ceiling = range.Ceilings[cap.Lake] + ComputeValueOfReuse(cap, slopes, range);
            clipped[cap.Lake] = Math.Clamp(slopes[cap.Lake], range.Floors[cap.Lake], ceiling);
        }

        return clipped;
    }

    /// <summary>What a unit of a lake is worth besides its sale, because a pump can lift it again from below.</summary>
    private double ComputeValueOfReuse(LakeCap upper, double[] slopes, ValueRange range)
    {
        var value = 0.0;
        foreach (var lower in Lakes.Where(lower => lower.IsPumpedFrom && lower.OwnMwhPerUnit < upper.OwnMwhPerUnit))
        {
            var valueBelow = Math.Min(slopes[lower.Lake], range.Ceilings[lower.Lake]);
            var beyondSale = valueBelow - (range.PricePerMwh * lower.OwnMwhPerUnit);
            value = Math.Max(value, upper.Reach.GetValueOrDefault(lower.Lake) * beyondSale);
        }

        return value;
    }

    /// <summary>Holds, by reservoir, the least and the most that a unit is worth at a highest price.</summary>
    private sealed record ValueRange(double[] Floors, double[] Ceilings, double PricePerMwh);
}
