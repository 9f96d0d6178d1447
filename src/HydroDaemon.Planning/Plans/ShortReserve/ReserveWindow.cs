using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.ShortReserve;

/// <summary>
/// A reserve window decides some lots together, on the single hours from now until a day after the last of them. The
/// plan's cuts value the water that is left then.
/// </summary>
/// <remarks>Disposing it frees its native solvers. Its policy can still be used, only more slowly.</remarks>
internal sealed class ReserveWindow(FanSolver solver) : IDisposable
{
    /// <summary>The problem, whose offer decisions are the lots in their order.</summary>
    public Problem Problem => solver.Problem;

    /// <summary>Searches for the offers that earn most at the expected prices.</summary>
    /// <param name="chosenMw">
    /// By lot, offers that an earlier search has found. They are kept if they can be held.
    /// </param>
    public WindowOffers ChooseOffers(double[]? chosenMw = null)
    {
        var search = new OfferSearch(solver);
        var order = search.OrderByMarginAlone();
        var mw = chosenMw is not null && CanHold(chosenMw) ? chosenMw : search.FindBestAward(order);
        return new WindowOffers(mw, [.. order.OrderByDescending(lot => mw[lot] > 0)]);
    }

    /// <param name="award">By lot, the MW to hold.</param>
    public IPolicy CreatePolicy(double[] award) => new WindowPolicy(solver, award);

    public void Dispose() => solver.Dispose();

    private bool CanHold(double[] award) => solver.ComputeValues([award])[0] is not null;
}

/// <summary>These are the offers that a window chooses.</summary>
/// <param name="Mw">By lot.</param>
/// <param name="LotsByWorth">
/// Those that are offered come first. Then the margin alone counts, and then the time.
/// </param>
internal sealed record WindowOffers(double[] Mw, IReadOnlyList<int> LotsByWorth);
