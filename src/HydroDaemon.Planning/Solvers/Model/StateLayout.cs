namespace HydroDaemon.Planning.Solvers.Model;

internal enum StateKind
{
    Level,
    Inflow,
    Underway,
    Online,
    Load,
    Started,
    Stopped,
    Offer,
    On,
    Runs,
}

/// <summary>One number that a stage hands to the next.</summary>
/// <param name="Owner">The reservoir, the committed machine, or the offer decision.</param>
/// <param name="Part">
/// For water underway, the leg in which it arrives, counted over all stages: one past the last is after the horizon.
/// For <see cref="StateKind.Runs"/>, the turbine. For a start or a stop, its leg.
/// </param>
internal readonly record struct StateKey(StateKind Kind, int Owner, int Part = 0)
{
    public bool IsOffered => Kind >= StateKind.Offer;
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
            foreach (var (first, last) in problem.Legs(t))
            {
                legStarts.Add(legStarts[^1] + (first == last ? stage.Blocks[first].Hours : stage.Hours));
            }

            firstLegs[t + 1] = legStarts.Count - 1;
        }

        legStarts.Add(double.PositiveInfinity);
        Outages =
        [
            .. problem.Committed.Select(machine =>
                problem
                    .Stages.SelectMany(
                        (_, t) =>
                            problem
                                .Legs(t)
                                .Select(leg =>
                                    Enumerable
                                        .Range(leg.First, leg.Last - leg.First + 1)
                                        .All(block => problem.MayBeOut(machine, t, block))
                                )
                    )
                    .Index()
                    .Where(leg => leg.Item)
                    .Select(leg => leg.Index)
                    .ToList()
            ),
        ];
        Sizes = [.. problem.Offers.Select(offer => OfferSizes.Of(problem, offer))];
        var delays = problem
            .Portfolio.Delays.GroupBy(way => way.Reservoir)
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
                            Shares(legStarts[leg], legStarts[leg] + way.Hours)
                                .Select(part => new StateKey(StateKind.Underway, way.Reservoir, part.Leg))
                        ),
                        .. problem.Committed.SelectMany(
                            IEnumerable<StateKey> (machine, m) =>
                                [
                                    new(StateKind.Online, m),
                                    .. machine.Rules.ChangeCost > 0 ? (StateKey[])[new(StateKind.Load, m)] : [],
                                    .. LegsWithin(leg, machine.Rules.MinUpHours)
                                        .Select(earlier => new StateKey(StateKind.Started, m, earlier)),
                                    .. LegsWithin(leg, machine.Rules.OffMemory)
                                        .Select(earlier => new StateKey(StateKind.Stopped, m, earlier)),
                                ]
                        ),
                        .. problem
                            .Offers.Index()
                            .Where(offer =>
                                offer.Item.DecidedAt <= t && t <= offer.Item.Last && Sizes[offer.Index].IsPossible
                            )
                            .SelectMany(offer => KeysOf(offer.Index))
                            .Distinct(),
                    ]
            ),
        ];
    }

    public Problem Problem { get; }

    /// <summary>By committed machine, the legs through which it may be unable to run.</summary>
    public List<int>[] Outages { get; }

    /// <summary>By offer decision.</summary>
    public OfferSizes[] Sizes { get; }

    /// <summary>The state before a stage's node is revealed, or after the last stage. The lakes come first.</summary>
    public StateKey[] Before(int stage) => keys[stage];

    public int FirstLeg(int stage) => firstLegs[stage];

    public (double Start, double End) Span(int leg) => (legStarts[leg], legStarts[leg + 1]);

    /// <summary>The legs that start less than some hours before a leg does, the latest first.</summary>
    public IEnumerable<int> LegsWithin(int leg, double hours) =>
        Enumerable
            .Range(1, leg)
            .Select(back => leg - back)
            .TakeWhile(earlier => legStarts[leg] - legStarts[earlier] < hours - 1e-9);

    /// <summary>How a span of hours is shared among the legs.</summary>
    public IEnumerable<(int Leg, double Share)> Shares(double start, double end)
    {
        var rounding = 1e-9 * (end - start);
        for (
            var leg = Search.First(legStarts.Count - 1, i => legStarts[i + 1] > start + rounding);
            legStarts[leg] < end - rounding;
            leg++
        )
        {
            yield return (leg, (Math.Min(end, legStarts[leg + 1]) - Math.Max(start, legStarts[leg])) / (end - start));
        }
    }

    /// <summary>A state as the plan starts, before any offer.</summary>
    public double Initial(StateKey key) =>
        key.Kind switch
        {
            StateKind.Level => Problem.Portfolio.Reservoirs[key.Owner].Initial,
            StateKind.Inflow => Problem.Portfolio.Reservoirs[key.Owner].Autoregression!.LastInflow,
            StateKind.Underway => Problem
                .Underway.Where(parcel => parcel.Reservoir == key.Owner)
                .Sum(parcel =>
                    parcel.Amount
                    * Shares(parcel.FromHour, parcel.ToHour).Where(part => part.Leg == key.Part).Sum(part => part.Share)
                ),
            StateKind.Online => Problem.Committed[key.Owner].Rules.IsOn ? 1 : 0,
            StateKind.Load => Problem.Committed[key.Owner].Rules.InitialMw,
            _ => 0,
        };

    /// <summary>
    /// Whether the turbines that will run for an offer are chosen with it. That is so for one that a live plan publishes:
    /// its cuts then know what the least loads will cost, and it can be delivered.
    /// </summary>
    public bool Commits(int offer) => Problem.IsLive && Problem.PoolsReserve && Problem.Offers[offer].DecidedAt == 0;

    /// <summary>Whether offering anything at all has a price of its own.</summary>
    public bool IsSwitched(int offer) =>
        Sizes[offer].Least > (Sizes[offer].Step ?? 0) || (!Commits(offer) && (Problem.IsLive || Turbines(offer).Any()));

    /// <summary>For each turbine with a least load, whether it runs for an offer. Offers that are made together for the same stages share these.</summary>
    public IEnumerable<StateKey> Commitments(int offer)
    {
        var own = Problem.Offers[offer];
        var first = Problem
            .Offers.Index()
            .First(other =>
                (other.Item.DecidedAt, other.Item.First, other.Item.Last) == (own.DecidedAt, own.First, own.Last)
            );
        return Commits(offer)
            ? Turbines(offer).Select(turbine => new StateKey(StateKind.Runs, first.Index, turbine))
            : [];
    }

    private IEnumerable<int> Turbines(int offer) =>
        Problem
            .Portfolio.Reserves[Problem.Offers[offer].Product]
            .Turbines.Where(turbine => Problem.Portfolio.Turbines[turbine].MinMw > 0);

    private IEnumerable<StateKey> KeysOf(int offer) =>
        [
            new(StateKind.Offer, offer),
            .. IsSwitched(offer) && !Commits(offer) ? (StateKey[])[new(StateKind.On, offer)] : [],
            .. Commitments(offer),
        ];
}
