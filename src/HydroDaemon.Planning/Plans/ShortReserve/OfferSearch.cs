using HydroDaemon.Planning.Plans.Deliveries;

namespace HydroDaemon.Planning.Plans.ShortReserve;

/// <summary>Searches for the sizes of all lots of a window that together earn most at the expected prices.</summary>
/// <remarks>
/// The lots are taken by falling margin over their cost alone, and each gets its best size beside the others. Then lots
/// with the same hours are tried in pairs, since two may pay for a minimum load that neither pays for alone. Further
/// sweeps follow while they change something.
/// </remarks>
internal sealed class OfferSearch(FanSolver solver)
{
    // These trade the fineness of the search against time. A size that needs diving takes many solves.
    private const int MaxSizes = 128;
    private const int MaxSizesWhenDiving = 3;
    private const int MaxFurtherSweeps = 2;

    // A gain below this much money is the solver's noise.
    private const double MinGain = 0.01;

    // Margins that differ by less than this share of the highest price, for each MW and hour, count as equal. Otherwise
    // the noise of a forecast would order lots that are alike.
    private const double TieShareOfPrice = 1e-3;

    private readonly int lotCount = solver.Ranges.Count;

    /// <summary>Orders the lots by the margin of their best size when nothing else is held, and then by time.</summary>
    public List<int> OrderByMarginAlone()
    {
        var nothing = new double[lotCount];
        var margins = new double[lotCount];
        for (var lot = 0; lot < lotCount; lot++)
        {
            var trials = TrySizes(lot, nothing);
            var bestValue = trials.Skip(1).Select(trial => trial.Value).Append(double.NegativeInfinity).Max();
            margins[lot] = bestValue - trials[0].Value;
        }

        var tolerance =
            TieShareOfPrice * solver.MaxPricePerMwh * solver.Ranges.Min(range => range.DiscountedHours * range.MaxMw);
        var remaining = Enumerable.Range(0, lotCount).OrderBy(lot => solver.Problem.Offers[lot].FirstStage).ToList();
        var order = new List<int>();
        while (remaining.Count > 0)
        {
            var bestMargin = remaining.Max(lot => margins[lot]);
            var next = remaining.First(lot => margins[lot] >= bestMargin - tolerance);
            remaining.Remove(next);
            order.Add(next);
        }

        return order;
    }

    /// <param name="order">The order in which the lots choose.</param>
    /// <returns>By lot, the MW to offer.</returns>
    public double[] FindBestAward(List<int> order)
    {
        var best = Sweep(order, new double[lotCount]);
        foreach (var first in order)
        {
            foreach (var second in order.Where(second => second != first && HaveSameHours(first, second)))
            {
                best = TryTogether(first, second, best);
            }
        }

        for (var sweep = 0; sweep < MaxFurtherSweeps; sweep++)
        {
            var before = best;
            best = Sweep(order, before.Award);
            if (best.Award.SequenceEqual(before.Award))
            {
                break;
            }
        }

        return best.Award;
    }

    /// <summary>
    /// Finds the price per MW and hour at which a lot just pays, beside the rest of an award. For a lot that is not
    /// offered it is the lowest at which any size would. Returns null if none can be held.
    /// </summary>
    public double? FindBreakEvenPrice(int lot, double[] award)
    {
        var range = solver.Ranges[lot];
        var trials = award[lot] > 0 ? TrySizes(lot, award, [0, award[lot]]) : TrySizes(lot, award);
        var prices = new List<double>();
        foreach (var trial in trials.Skip(1).Where(trial => double.IsFinite(trial.Value)))
        {
            var marginPerMw = (trial.Value - trials[0].Value) / trial.Award[lot];
            prices.Add(Math.Max(0, (range.ExpectedRevenuePerMw - marginPerMw) / range.DiscountedHours));
        }

        return prices.Count > 0 ? prices.Min() : null;
    }

    private static Trial ChooseBetter(Trial incumbent, Trial challenger) =>
        challenger.Value > incumbent.Value + MinGain ? challenger : incumbent;

    private bool HaveSameHours(int first, int second) =>
        solver.Problem.Offers[first].Overlaps(solver.Problem.Offers[second]);

    private Trial Sweep(List<int> order, double[] award)
    {
        var best = new Trial(award, double.NegativeInfinity);
        foreach (var lot in order)
        {
            best = ChooseSize(lot, best.Award);
        }

        return best;
    }

    /// <summary>Starts the second lot at its smallest size, and lets the first choose before the second does.</summary>
    private Trial TryTogether(int first, int second, Trial incumbent)
    {
        var smallestMw = solver.Ranges[second].IsPossible ? solver.Ranges[second].MinMw : 0;
        var afterFirst = ChooseSize(first, incumbent.Award.WithLotAt(first, 0).WithLotAt(second, smallestMw));
        return ChooseBetter(incumbent, ChooseSize(second, afterFirst.Award));
    }

    /// <summary>Gives a lot its best size. It keeps the one that it has unless another is clearly better.</summary>
    private Trial ChooseSize(int lot, double[] award)
    {
        var trials = TrySizes(lot, award);
        var best = trials.Aggregate(TrySize(lot, award, award[lot]), ChooseBetter);
        if (!FanSolver.NeedsDiving(solver.Problem) || trials.Count == 1)
        {
            return best;
        }

        var bestAboveZero = trials.Skip(1).Aggregate(ChooseBetter);
        return ChooseBetter(best, ClimbFrom(bestAboveZero, lot));
    }

    /// <summary>
    /// Finds by bisection the peak of a lot's value, on the side of a trial to which the value rises.
    /// </summary>
    private Trial ClimbFrom(Trial start, int lot)
    {
        var sizesMw = solver.Ranges[lot].SpreadSizes(MaxSizes)[1..];
        var last = sizesMw.Length - 1;
        var peak = Search.FirstIndexWhere(last, index => sizesMw[index] >= start.Award[lot]);
        if (peak < last && RisesAfter(peak))
        {
            var first = peak;
            peak = first + Search.FirstIndexWhere(last - first, offset => !RisesAfter(first + offset));
        }
        else if (peak > 0 && !RisesAfter(peak - 1))
        {
            peak = Search.FirstIndexWhere(peak - 1, index => !RisesAfter(index));
        }

        return ChooseBetter(start, TrialAt(peak));

        Trial TrialAt(int index) => TrySize(lot, start.Award, sizesMw[index]);

        bool RisesAfter(int index) => TrialAt(index + 1).Value > TrialAt(index).Value + MinGain;
    }

    private Trial TrySize(int lot, double[] award, double mw) => TrySizes(lot, award, [mw])[0];

    /// <summary>Values a lot at 0 MW and then at its other sizes, beside the rest of an award.</summary>
    private List<Trial> TrySizes(int lot, double[] award)
    {
        var count = FanSolver.NeedsDiving(solver.Problem) ? MaxSizesWhenDiving : MaxSizes;
        return TrySizes(lot, award, solver.Ranges[lot].SpreadSizes(count));
    }

    private List<Trial> TrySizes(int lot, double[] award, double[] sizesMw)
    {
        var awards = sizesMw.Select(mw => award.WithLotAt(lot, mw)).ToList();
        var values = solver.ComputeValues(awards);
        return [.. awards.Zip(values, (tried, value) => new Trial(tried, value ?? double.NegativeInfinity))];
    }

    /// <summary>A trial is an award with its objective, which is −∞ if it cannot be held.</summary>
    private sealed record Trial(double[] Award, double Value);
}
