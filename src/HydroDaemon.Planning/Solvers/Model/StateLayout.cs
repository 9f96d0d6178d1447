namespace HydroDaemon.Planning.Solvers.Model;

internal enum StateKind
{
    Level,
    Inflow,
    InTransit,
    Online,
    Load,
    Started,
    Stopped,
    Offer,
    OfferOn,
    RunsForOffer,
}

/// <summary>One number that a stage hands to the next.</summary>
/// <param name="Owner">The reservoir, the committed machine, or the offer decision.</param>
/// <param name="Part">
/// For water underway, the leg in which it arrives, counted over all stages: one past the last is after the horizon.
/// For <see cref="StateKind.RunsForOffer"/>, the turbine. For a start or a stop, its leg.
/// </param>
internal readonly record struct StateKey(StateKind Kind, int Owner, int Part = 0)
{
    public bool BelongsToOffer => Kind >= StateKind.Offer;
}

/// <summary>What passes from stage to stage: levels, inflows that have a memory, water underway, what is on, and the offers that have been made.</summary>
internal sealed class StateLayout
{
    private readonly StateKey[][] keys;
    private readonly int[] firstLegs;

    // In hours from the start. The last leg is the endless one after the horizon.
    private readonly List<double> legStarts = [0];

    public StateLayout(Problem problem)
    {
        (Problem, firstLegs) = (problem, new int[problem.Stages.Count + 1]);
        foreach (var (t, stage) in problem.Stages.Index())
        {
            foreach (var (first, last) in problem.BalancePeriods(t))
            {
                legStarts.Add(legStarts[^1] + (first == last ? stage.Blocks[first].Hours : stage.Hours));
            }

            firstLegs[t + 1] = legStarts.Count - 1;
        }

        legStarts.Add(double.PositiveInfinity);
        OutagePeriods =
        [
            .. problem.CommittedMachines.Select(machine =>
                problem
                    .Stages.SelectMany(
                        (_, t) =>
                            problem
                                .BalancePeriods(t)
                                .Select(leg =>
                                    Enumerable
                                        .Range(leg.First, leg.Last - leg.First + 1)
                                        .All(block => problem.MayBeUnavailable(machine, t, block))
                                )
                    )
                    .Index()
                    .Where(leg => leg.Item)
                    .Select(leg => leg.Index)
                    .ToList()
            ),
        ];
        OfferRanges = [.. problem.Offers.Select(offer => OfferRange.For(problem, offer))];
        var delays = problem
            .Portfolio.TravelDelays.GroupBy(way => way.Reservoir)
            .Select(ways => (Reservoir: ways.Key, Hours: ways.Max(way => way.Hours)))
            .ToList();
        var reservoirs = problem.Portfolio.Reservoirs;
        keys =
        [
            .. firstLegs.Select(
                StateKey[] (leg, t) =>
                    [
                        .. problem.Portfolio.Lakes.Select(lake => new StateKey(StateKind.Level, lake)),
                        .. Enumerable
                            .Range(0, reservoirs.Count)
                            .Where(r => reservoirs[r].Autoregression is not null)
                            .Select(r => new StateKey(StateKind.Inflow, r)),
                        .. delays.SelectMany(way =>
                            SplitAmongPeriods(legStarts[leg], legStarts[leg] + way.Hours)
                                .Select(part => new StateKey(StateKind.InTransit, way.Reservoir, part.Leg))
                        ),
                        .. problem.CommittedMachines.SelectMany(
                            IEnumerable<StateKey> (machine, m) =>
                                [
                                    new(StateKind.Online, m),
                                    .. machine.Commitment.ChangeCost > 0 ? (StateKey[])[new(StateKind.Load, m)] : [],
                                    .. PeriodsWithin(leg, machine.Commitment.MinUpHours)
                                        .Select(earlier => new StateKey(StateKind.Started, m, earlier)),
                                    .. PeriodsWithin(leg, machine.Commitment.DownTimeMemoryHours)
                                        .Select(earlier => new StateKey(StateKind.Stopped, m, earlier)),
                                ]
                        ),
                        .. problem
                            .Offers.Index()
                            .Where(offer =>
                                offer.Item.DecidedAt <= t
                                && t <= offer.Item.LastStage
                                && OfferRanges[offer.Index].IsPossible
                            )
                            .SelectMany(offer => KeysOf(offer.Index))
                            .Distinct(),
                    ]
            ),
        ];
    }

    public Problem Problem { get; }

    /// <summary>By committed machine, the legs through which it may be unable to run.</summary>
    public List<int>[] OutagePeriods { get; }

    /// <summary>By offer decision.</summary>
    public OfferRange[] OfferRanges { get; }

    /// <summary>The state before a stage's node is revealed, or after the last stage. The lakes come first.</summary>
    public StateKey[] KeysBefore(int stage) => keys[stage];

    public int FirstPeriodOf(int stage) => firstLegs[stage];

    public (double Start, double End) HoursOfPeriod(int leg) => (legStarts[leg], legStarts[leg + 1]);

    /// <summary>The legs that start less than some hours before a leg does, the latest first.</summary>
    public IEnumerable<int> PeriodsWithin(int leg, double hours) =>
        Enumerable
            .Range(1, leg)
            .Select(back => leg - back)
            .TakeWhile(earlier => legStarts[leg] - legStarts[earlier] < hours - 1e-9);

    /// <summary>How a span of hours is shared among the legs.</summary>
    public IEnumerable<(int Leg, double Share)> SplitAmongPeriods(double start, double end)
    {
        var rounding = 1e-9 * (end - start);
        for (
            var leg = Search.FirstIndexWhere(legStarts.Count - 1, i => legStarts[i + 1] > start + rounding);
            legStarts[leg] < end - rounding;
            leg++
        )
        {
            yield return (leg, (Math.Min(end, legStarts[leg + 1]) - Math.Max(start, legStarts[leg])) / (end - start));
        }
    }

    /// <summary>A state as the plan starts, before any offer.</summary>
    public double InitialValue(StateKey key) =>
        key.Kind switch
        {
            StateKind.Level => Problem.Portfolio.Reservoirs[key.Owner].InitialLevel,
            StateKind.Inflow => Problem.Portfolio.Reservoirs[key.Owner].Autoregression!.LastInflow,
            StateKind.InTransit => Problem
                .WaterInTransit.Where(parcel => parcel.Reservoir == key.Owner)
                .Sum(parcel =>
                    parcel.Amount
                    * SplitAmongPeriods(parcel.FromHour, parcel.ToHour)
                        .Where(part => part.Leg == key.Part)
                        .Sum(part => part.Share)
                ),
            StateKind.Online => Problem.CommittedMachines[key.Owner].Commitment.IsInitiallyOn ? 1 : 0,
            StateKind.Load => Problem.CommittedMachines[key.Owner].Commitment.InitialMw,
            _ => 0,
        };

    /// <summary>
    /// Whether the turbines that will run for an offer are chosen with it. That is so for one that a live plan publishes:
    /// its cuts then know what the least loads will cost, and it can be delivered.
    /// </summary>
    public bool CommitsTurbines(int offer) =>
        Problem.IsLive && Problem.HasPooledReserve && Problem.Offers[offer].DecidedAt == 0;

    /// <summary>Whether offering anything at all has a price of its own.</summary>
    public bool NeedsOnOffBinary(int offer) =>
        OfferRanges[offer].MinMw > (OfferRanges[offer].StepMw ?? 0)
        || (!CommitsTurbines(offer) && (Problem.IsLive || Turbines(offer).Any()));

    /// <summary>For each turbine with a least load, whether it runs for an offer. Offers that are made together for the same stages share these.</summary>
    public IEnumerable<StateKey> RunningTurbineKeys(int offer)
    {
        var own = Problem.Offers[offer];
        var first = Problem
            .Offers.Index()
            .First(other =>
                (other.Item.DecidedAt, other.Item.FirstStage, other.Item.LastStage)
                == (own.DecidedAt, own.FirstStage, own.LastStage)
            );
        return CommitsTurbines(offer)
            ? Turbines(offer).Select(turbine => new StateKey(StateKind.RunsForOffer, first.Index, turbine))
            : [];
    }

    private IEnumerable<int> Turbines(int offer) =>
        Problem
            .Portfolio.Reserves[Problem.Offers[offer].Product]
            .Turbines.Where(turbine => Problem.Portfolio.Turbines[turbine].MinMw > 0);

    private IEnumerable<StateKey> KeysOf(int offer) =>
        [
            new(StateKind.Offer, offer),
            .. NeedsOnOffBinary(offer) && !CommitsTurbines(offer) ? (StateKey[])[new(StateKind.OfferOn, offer)] : [],
            .. RunningTurbineKeys(offer),
        ];
}
