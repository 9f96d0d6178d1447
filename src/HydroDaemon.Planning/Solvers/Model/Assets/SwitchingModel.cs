using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>Decides whether one machine is on in one balance period, with its start costs and minimum times.</summary>
/// <remarks>
/// Starts and stops are columns of their own, and a minimum time is a sum over the recent ones. That is the tightest
/// linear form (Rajan and Takriti). For the period p:
/// <code>
/// on[p] − on[p−1] = start[p] − stop[p]
/// Σ start[q] ≤ on[p]       over the periods q ≤ p that start less than minUpHours before p
/// Σ stop[q] ≤ 1 − on[p]    over the periods q ≤ p that start less than minDownHours before p
/// </code>
/// The last switch before the plan counts in these sums as a constant.
/// </remarks>
/// <param name="state">The columns of the state, in which this model enters its own.</param>
/// <param name="machine">The index in <see cref="Problem.CommittedMachines"/>.</param>
/// <param name="period">The balance period, counted over all stages.</param>
internal sealed class SwitchingModel(
    StateLayout layout,
    BlockModel block,
    SparseProgram program,
    Dictionary<StateKey, int> state,
    int machine,
    int period
)
{
    private readonly UnitCommitment commitment = layout.Problem.CommittedMachines[machine].Commitment;

    /// <param name="isUnavailable">Whether the machine cannot run in the period's first block, in this node.</param>
    /// <param name="reportsCost">Whether its starts are part of the production cost that the plan reports.</param>
    public void Add(bool isUnavailable, bool reportsCost)
    {
        var onlineKey = new StateKey(StateKind.Online, machine);
        var wasOn = state[onlineKey];
        var on = commitment.IsContinuous ? program.AddNonNegativeColumn(max: 1) : program.AddBinaryColumn();
        var start = program.AddNonNegativeColumn(max: 1);
        var stop = program.AddNonNegativeColumn(max: 1);
        program.AddEquality([(on, 1), (wasOn, -1), (start, -1), (stop, 1)], 0);
        state[onlineKey] = on;

        var coldStartCost = commitment.StartCosts[^1].Cost;
        block.AddCost(start, coldStartCost, reportsCost);

        // An outage of the whole period stops the machine.
        var lastOutage = FindLastOutagePeriod();
        if (lastOutage == period && isUnavailable)
        {
            program.AddEquality([(on, 1)], 0);
        }

        // A machine of which any share may be online has neither warm starts nor minimum times.
        if (commitment.IsContinuous)
        {
            return;
        }

        AddWarmStartRefunds(start, reportsCost);
        AddMinUpTime(on, start, lastOutage);
        AddMinDownTime(on, stop);
        state[new StateKey(StateKind.Started, machine, period)] = start;
        state[new StateKey(StateKind.Stopped, machine, period)] = stop;
    }

    /// <summary>Gives a start soon after a stop back some of the cost of a cold one.</summary>
    /// <remarks>
    /// For each two neighbouring start costs, a column earns their difference if the machine has not been off for long
    /// enough to incur the colder: isWarm ≤ start, and isWarm ≤ Σ stops within the colder's hours.
    /// </remarks>
    private void AddWarmStartRefunds(int start, bool reportsCost)
    {
        foreach (var (warmer, colder) in commitment.StartCosts.Zip(commitment.StartCosts.Skip(1)))
        {
            var isWarm = program.AddNonNegativeColumn(max: 1);
            block.AddCost(isWarm, warmer.Cost - colder.Cost, reportsCost);
            program.AddAtMost([(isWarm, 1), (start, -1)], 0);

            var stops = SumOver(StateKind.Stopped, RecentPeriods(colder.AfterHours));
            program.AddAtLeast([.. stops, (isWarm, -1)], -CountStopsBeforePlan(colder.AfterHours));
        }
    }

    private void AddMinUpTime(int on, int start, int? lastOutage)
    {
        var periods = RecentPeriods(commitment.MinUpHours);
        var startsBeforePlan = CountStartsBeforePlan(commitment.MinUpHours);
        if (lastOutage is { } outage)
        {
            // An outage frees the machine from its minimum time on, so only the starts after it count.
            periods = periods.Where(earlier => earlier > outage);
            startsBeforePlan = 0;
        }

        var starts = SumOver(StateKind.Started, periods);
        program.AddAtMost([.. starts, (start, 1), (on, -1)], -startsBeforePlan);
    }

    private void AddMinDownTime(int on, int stop)
    {
        var stops = SumOver(StateKind.Stopped, RecentPeriods(commitment.MinDownHours));
        program.AddAtMost([.. stops, (stop, 1), (on, 1)], 1 - CountStopsBeforePlan(commitment.MinDownHours));
    }

    /// <summary>The latest period up to this one that may be an outage throughout, or null if there is none.</summary>
    private int? FindLastOutagePeriod()
    {
        var outages = layout.OutagePeriods[machine];
        var index = outages.FindLastIndex(outage => outage <= period);
        return index < 0 ? null : outages[index];
    }

    private IEnumerable<int> RecentPeriods(double hours) => layout.Periods.RecentPeriods(period, hours);

    /// <summary>The terms that add up the machine's starts, or its stops, in some earlier periods.</summary>
    private IEnumerable<Term> SumOver(StateKind kind, IEnumerable<int> periods) =>
        periods.Select(earlier => (state[new StateKey(kind, machine, earlier)], 1.0));

    /// <summary>1 if the last switch before the plan was a start less than so many hours ago, or else 0.</summary>
    private int CountStartsBeforePlan(double hours) => commitment.IsInitiallyOn && SwitchedWithin(hours) ? 1 : 0;

    /// <summary>1 if the last switch before the plan was a stop less than so many hours ago, or else 0.</summary>
    private int CountStopsBeforePlan(double hours) => !commitment.IsInitiallyOn && SwitchedWithin(hours) ? 1 : 0;

    private bool SwitchedWithin(double hours)
    {
        var hoursSinceSwitch = layout.Periods.StartHourOf(period) + commitment.InitialHours;
        return hoursSinceSwitch < hours - PeriodTimeline.ToleranceHours;
    }
}
