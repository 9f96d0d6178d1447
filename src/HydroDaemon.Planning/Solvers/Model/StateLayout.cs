using HydroDaemon.Planning.Solvers.Model.Concessions;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>
/// Lists what each stage hands to the next: levels, autoregressive inflows, water in transit, what is on, and the
/// offers that have been made.
/// </summary>
internal sealed class StateLayout
{
    private readonly StateKey[][] keysByStage;
    private readonly Lazy<double[]> maxWaterByReservoir;

    public StateLayout(Problem problem)
    {
        Problem = problem;
        Periods = new PeriodTimeline(problem);
        maxWaterByReservoir = new Lazy<double[]>(() => WaterCeiling.Compute(problem));
        OfferRanges = [.. problem.Offers.Select(offer => OfferRange.For(problem, offer))];
        OutagePeriods = [.. Enumerable.Range(0, problem.CommittedMachines.Count).Select(FindOutagePeriods)];
        keysByStage = [.. Enumerable.Range(0, problem.Stages.Count + 1).Select(ListKeysBefore)];
    }

    public Problem Problem { get; }

    public PeriodTimeline Periods { get; }

    /// <summary>By offer decision, the sizes that it may have.</summary>
    public OfferRange[] OfferRanges { get; }

    /// <summary>By committed machine, the balance periods in each of whose blocks it may be unable to run.</summary>
    public List<int>[] OutagePeriods { get; }

    /// <summary>The parts of the state before a stage's node is known. The levels of the lakes come first.</summary>
    /// <param name="stage">A stage, or the number of stages for the state at the horizon.</param>
    public StateKey[] KeysBefore(int stage) => keysByStage[stage];

    /// <summary>More water than a reservoir can release in any stage.</summary>
    public double MaxWaterOf(int reservoir) => maxWaterByReservoir.Value[reservoir];

    /// <summary>The value of a part of the state at the start of the plan, before any offer is made.</summary>
    public double InitialValue(StateKey key) =>
        key.Kind switch
        {
            StateKind.Level => Problem.Portfolio.Reservoirs[key.Owner].InitialLevel,
            StateKind.Inflow => Problem.Portfolio.Reservoirs[key.Owner].Autoregression!.LastInflow,
            StateKind.InTransit => InitialWaterInTransit(reservoir: key.Owner, period: key.Part),
            StateKind.Online => Problem.CommittedMachines[key.Owner].Commitment.IsInitiallyOn ? 1 : 0,
            StateKind.Load => Problem.CommittedMachines[key.Owner].Commitment.InitialMw,
            _ => 0,
        };

    /// <summary>Whether the turbines that will run for an offer are chosen together with it.</summary>
    /// <remarks>
    /// That is so for a pooled offer that a live plan publishes. Its cuts then know what the minimum loads will cost,
    /// and it can be delivered.
    /// </remarks>
    public bool CommitsTurbines(int offer) =>
        Problem.IsLive && Problem.HasPooledReserve && Problem.Offers[offer].DecidedAt == 0;

    /// <summary>Whether an offer needs a binary that says whether it is above 0.</summary>
    /// <remarks>
    /// It does if its steps alone do not give it its minimum size. It also does if offering anything at all may force
    /// a turbine up to a floor, unless the turbines have binaries of their own. That floor is a minimum load or, in a
    /// live plan, the room for reserve that is already held.
    /// </remarks>
    public bool NeedsOnOffBinary(int offer)
    {
        var range = OfferRanges[offer];
        if (range.MinMw > (range.StepMw ?? 0))
        {
            return true;
        }

        var isSpinning = !Problem.Portfolio.Reserves[Problem.Offers[offer].Product].FromStandstill;
        var mayHaveFloor = isSpinning && (Problem.IsLive || TurbinesWithMinimumLoad(offer).Any());
        return !CommitsTurbines(offer) && (mayHaveFloor || StopsPump(offer));
    }

    /// <summary>
    /// For an offer that <see cref="CommitsTurbines"/>, the keys that say whether each turbine with a minimum load runs
    /// for it. Offers that are made together for the same stages share these keys, which belong to the first of them.
    /// </summary>
    public IEnumerable<StateKey> RunningTurbineKeys(int offer)
    {
        if (!CommitsTurbines(offer))
        {
            return [];
        }

        var decision = Problem.Offers[offer];
        var owner = Problem.Offers.Index().First(other => other.Item.HasSameTimingAs(decision)).Index;
        return TurbinesWithMinimumLoad(offer).Select(turbine => new StateKey(StateKind.RunsForOffer, owner, turbine));
    }

    /// <summary>
    /// Whether an offer stops the pump of a reversible machine. A pool has its own binaries for that.
    /// </summary>
    private bool StopsPump(int offer)
    {
        var portfolio = Problem.Portfolio;
        var product = portfolio.Reserves[Problem.Offers[offer].Product];
        return !Problem.HasPooledReserve && portfolio.PumpsThatReverse(product.Turbines[0]).Any();
    }

    private IEnumerable<int> TurbinesWithMinimumLoad(int offer)
    {
        var portfolio = Problem.Portfolio;
        var product = portfolio.Reserves[Problem.Offers[offer].Product];
        return product.Turbines.Where(turbine => product.MinLoadMwOf(portfolio.Turbines[turbine]) > 0);
    }

    /// <summary>The water that was released before the plan, and reaches a reservoir in a period.</summary>
    private double InitialWaterInTransit(int reservoir, int period)
    {
        var total = 0.0;
        foreach (var water in Problem.WaterInTransit.Where(water => water.Reservoir == reservoir))
        {
            var arrivals = Periods.Split(water.FromHour, water.ToHour);
            total += water.Amount * arrivals.Where(arrival => arrival.Period == period).Sum(arrival => arrival.Share);
        }

        return total;
    }

    private List<int> FindOutagePeriods(int machineIndex)
    {
        var machine = Problem.CommittedMachines[machineIndex];
        List<int> outages = [];
        for (var stage = 0; stage < Problem.Stages.Count; stage++)
        {
            foreach (var (index, period) in Problem.BalancePeriods(stage).Index())
            {
                if (period.Blocks.All(block => Problem.MayBeUnavailable(machine, stage, block)))
                {
                    outages.Add(Periods.FirstPeriodOf(stage) + index);
                }
            }
        }

        return outages;
    }

    private StateKey[] ListKeysBefore(int stage)
    {
        var period = Periods.FirstPeriodOf(stage);
        return
        [
            .. Problem.Portfolio.Lakes.Select(StateKey.Level),
            .. InflowKeys(),
            .. InTransitKeys(period),
            .. CommitmentKeys(period),
            .. OfferKeys(stage).Distinct(),
        ];
    }

    private IEnumerable<StateKey> InflowKeys()
    {
        foreach (var (index, reservoir) in Problem.Portfolio.Reservoirs.Index())
        {
            if (reservoir.Autoregression is not null)
            {
                yield return new StateKey(StateKind.Inflow, index);
            }
        }
    }

    /// <summary>One key for each reservoir and period that water released before a period can still reach.</summary>
    private IEnumerable<StateKey> InTransitKeys(int period)
    {
        var startHour = Periods.StartHourOf(period);
        var delayedRoutes = Problem.FlowLayout.Routes.Where(route => route.TravelHours > 0);
        foreach (var routesToReservoir in delayedRoutes.GroupBy(route => route.Reservoir))
        {
            var maxTravelHours = routesToReservoir.Max(route => route.TravelHours);
            foreach (var arrival in Periods.Split(startHour, startHour + maxTravelHours))
            {
                yield return StateKey.InTransit(routesToReservoir.Key, arrival.Period);
            }
        }
    }

    /// <summary>For each committed machine: whether it is on, and as much of its past as still matters.</summary>
    private IEnumerable<StateKey> CommitmentKeys(int period)
    {
        foreach (var (index, machine) in Problem.CommittedMachines.Index())
        {
            yield return new StateKey(StateKind.Online, index);
            if (machine.Commitment.ChangeCost > 0)
            {
                yield return new StateKey(StateKind.Load, index);
            }

            foreach (var earlier in Periods.RecentPeriods(period, machine.Commitment.MinUpHours))
            {
                yield return new StateKey(StateKind.Started, index, earlier);
            }

            foreach (var earlier in Periods.RecentPeriods(period, machine.Commitment.DownTimeMemoryHours))
            {
                yield return new StateKey(StateKind.Stopped, index, earlier);
            }
        }
    }

    /// <summary>The keys of the offers that have been made by a stage, and are not yet delivered in full.</summary>
    private IEnumerable<StateKey> OfferKeys(int stage)
    {
        for (var offer = 0; offer < Problem.Offers.Count; offer++)
        {
            var decision = Problem.Offers[offer];
            var isOutstanding = decision.DecidedAt <= stage && stage <= decision.LastStage;
            if (!isOutstanding || !OfferRanges[offer].IsPossible)
            {
                continue;
            }

            yield return new StateKey(StateKind.Offer, offer);
            if (NeedsOnOffBinary(offer) && !CommitsTurbines(offer))
            {
                yield return new StateKey(StateKind.OfferOn, offer);
            }

            foreach (var key in RunningTurbineKeys(offer))
            {
                yield return key;
            }
        }
    }
}
