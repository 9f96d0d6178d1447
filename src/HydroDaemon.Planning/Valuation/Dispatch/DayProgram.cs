using NodaTime;

namespace HydroDaemon.Planning.Valuation.Dispatch;

/// <summary>
/// Finds a storage plant's best schedule for one day of known prices, given what each state is worth after that day.
/// It reuses its tables, so each thread needs its own.
/// </summary>
/// <remarks>
/// <para>
/// Keles (sections 6.1.2.4 and 6.1.2.5) solves each day as a mixed-integer program. Here it is a dynamic program over
/// the hours h and the <see cref="DispatchStates"/> s. Reserve is sold for blocks of hours, so there is a value W for
/// each reserve option r that the plant may be holding, and a value V for the moments at which it is free to choose:
/// <code>
/// W(r, h, s) = max over the actions a that r allows of
///              [profit(h, a) + reserve revenue(h, r) − switching cost(s, a) + next(state after a)]
/// V(h, s)    = max over r of W(r, h, s),  where a block starts at h
/// </code>
/// Here next is V(h + 1) if the block ends with the hour, and otherwise W(r, h + 1). V at the end of the day is given.
/// Without reserve, the whole day is one block. <see cref="HourStep"/> computes W.
/// </para>
/// <para>In this class, an hour counts from the start of the day, and a calendar hour from that of the year.</para>
/// </remarks>
internal sealed class DayProgram
{
    // The longest day has 25 hours, and one more row holds the values after it.
    private const int TableRows = 26;

    // The penalty for each level that is missing at the end. It outweighs any profit, and yet is finite, so that a
    // plant which cannot refill in time comes as close as it can.
    private const double PenaltyPerMissingLevel = 1e12;

    // An action must be better by this much to replace an earlier one, so that rounding errors do not decide ties.
    private const double TieTolerance = 1e-7;

    private readonly StoragePlant plant;
    private readonly DispatchStates states;
    private readonly HourStep hourStep;
    private readonly ReserveOption[] reserveOptions;

    // By calendar hour: whether a block of reserve starts, and which actions the simple rule allows, if it applies.
    private readonly bool[] startsBlock;
    private readonly int[][]? simpleRuleActions;

    // The profit by hour and action; W by reserve option, hour and state; and V by hour and state.
    private readonly double[][] profits;
    private readonly double[][][] valuesWhileHolding;
    private readonly double[][] valuesAtBlockStart;

    /// <param name="followsSimpleRule">Whether to keep to <see cref="Strategy.SimpleRule"/>.</param>
    public DayProgram(StoragePlant plant, HourCalendar calendar, bool followsSimpleRule = false)
    {
        this.plant = plant;
        states = new DispatchStates(plant);
        hourStep = new HourStep(plant, states);
        reserveOptions = followsSimpleRule ? [plant.NoReserve] : plant.ReserveOptions;
        startsBlock = MarkBlockStarts(calendar);
        simpleRuleActions = followsSimpleRule ? ListSimpleRuleActions(calendar) : null;

        profits = CreateTable(plant.Actions.Length);
        valuesWhileHolding = Array.ConvertAll(reserveOptions, _ => CreateTable(StateCount));
        valuesAtBlockStart = CreateTable(StateCount);
        TerminalValues = [.. Enumerable.Range(0, StateCount).Select(TerminalValueOf)];
    }

    public int StateCount => states.Count;

    /// <summary>By state, its value at the end of a horizon, where the storage must be as full as it began.</summary>
    public double[] TerminalValues { get; }

    /// <summary>Runs the recursion backwards through a day.</summary>
    /// <param name="terms">By calendar hour, its prices and limits.</param>
    /// <param name="day">The calendar hours of the day.</param>
    /// <param name="valuesAfter">By state, its value after the day.</param>
    /// <returns>By state, its value before the day. The next call overwrites this array.</returns>
    public double[] Solve(HourTerms[] terms, Range day, ReadOnlySpan<double> valuesAfter)
    {
        var (firstHour, hourCount) = day.GetOffsetAndLength(terms.Length);
        valuesAfter.CopyTo(valuesAtBlockStart[hourCount]);
        for (var hour = hourCount - 1; hour >= 0; hour--)
        {
            var calendarHour = firstHour + hour;
            ref readonly var hourTerms = ref terms[calendarHour];
            ComputeProfits(hourTerms, AllowedActions(calendarHour, plant.NoReserve), profits[hour]);

            for (var option = 0; option < reserveOptions.Length; option++)
            {
                var reserve = reserveOptions[option];
                var actions = AllowedActions(calendarHour, reserve);
                var choices = new HourChoices(actions, profits[hour], reserve, hourTerms.ReserveRevenue(reserve));
                var next = ValuesAfterHour(hour, option, firstHour, hourCount);
                hourStep.ComputeValuesBefore(valuesWhileHolding[option][hour], next, choices);
            }

            if (startsBlock[calendarHour])
            {
                MaximiseOverReserveOptions(hour);
            }
        }

        return valuesAtBlockStart[0];
    }

    /// <summary>Solves a day, follows its best schedule from a given state, and books what that earns.</summary>
    /// <param name="state">The state before the day.</param>
    /// <param name="totals">The cash flows to which those of the day are added.</param>
    /// <returns>The state after the day.</returns>
    public int Simulate(HourTerms[] terms, Range day, ReadOnlySpan<double> valuesAfter, int state, CashFlows totals)
    {
        Solve(terms, day, valuesAfter);

        var (firstHour, hourCount) = day.GetOffsetAndLength(terms.Length);
        var option = 0;
        for (var hour = 0; hour < hourCount; hour++)
        {
            var calendarHour = firstHour + hour;
            if (startsBlock[calendarHour])
            {
                option = FindBestReserveOption(hour, state);
            }

            var reserve = reserveOptions[option];
            var next = ValuesAfterHour(hour, option, firstHour, hourCount);
            var best = FindBestAction(state, AllowedActions(calendarHour, reserve), profits[hour], reserve, next);
            ref readonly var action = ref plant.Actions[best.Action];

            terms[calendarHour].AddCashFlows(totals, action, reserve);
            totals.Expenses += best.SwitchingCost;
            state = states.StateAfter(action, states.LevelOf(state));
        }

        return state;
    }

    private static double[][] CreateTable(int width) =>
        [.. Enumerable.Range(0, TableRows).Select(_ => new double[width])];

    private double TerminalValueOf(int state)
    {
        var missingLevels = Math.Max(0, plant.InitialLevel - states.LevelOf(state));
        return -PenaltyPerMissingLevel * missingLevels;
    }

    private bool[] MarkBlockStarts(HourCalendar calendar)
    {
        // All reserve products have the same period.
        var mayHoldReserve = reserveOptions.Length > 1;
        var blocks = mayHoldReserve ? calendar.HourRangesOf(plant.Portfolio.Reserves[0].Period!.Value) : calendar.Days;
        var isStart = new bool[calendar.Hours.Length];
        foreach (var block in blocks)
        {
            isStart[block.Start] = true;
        }

        return isStart;
    }

    /// <summary>By calendar hour: the plant may pump before the peak and generate in it, and rests after it.</summary>
    private int[][] ListSimpleRuleActions(HourCalendar calendar)
    {
        var withoutTurbine = Array.FindAll(plant.NoReserve.Actions, action => !plant.Actions[action].IsGenerating);
        var withoutPump = Array.FindAll(plant.NoReserve.Actions, action => !plant.Actions[action].IsPumping);
        int[] restOnly = [StoragePlant.RestAction];
        return Array.ConvertAll(calendar.LocalTimes, ActionsAt);

        int[] ActionsAt(LocalDateTime time)
        {
            if (time.Hour < HourCalendar.PeakStartHour)
            {
                return withoutTurbine;
            }

            return HourCalendar.IsPeak(time) ? withoutPump : restOnly;
        }
    }

    private int[] AllowedActions(int calendarHour, ReserveOption reserve) =>
        simpleRuleActions is null ? reserve.Actions : simpleRuleActions[calendarHour];

    /// <summary>Returns "next" of the recursion: V if the block ends with this hour, and otherwise W.</summary>
    private double[] ValuesAfterHour(int hour, int option, int firstHour, int hourCount)
    {
        var nextHour = hour + 1;
        var blockEnds = nextHour == hourCount || startsBlock[firstHour + nextHour];
        return blockEnds ? valuesAtBlockStart[nextHour] : valuesWhileHolding[option][nextHour];
    }

    private void ComputeProfits(in HourTerms hourTerms, int[] actions, double[] profitByAction)
    {
        foreach (var action in actions)
        {
            profitByAction[action] = hourTerms.ProfitOf(plant.Actions[action], out _);
        }
    }

    private void MaximiseOverReserveOptions(int hour)
    {
        Array.Fill(valuesAtBlockStart[hour], double.NegativeInfinity);
        foreach (var valuesByHour in valuesWhileHolding)
        {
            MaxPlus.Raise(valuesAtBlockStart[hour], valuesByHour[hour], addend: 0);
        }
    }

    /// <summary>Returns the first reserve option that attains V in a state, at the start of a block.</summary>
    private int FindBestReserveOption(int hour, int state)
    {
        var option = 0;
        while (valuesWhileHolding[option][hour][state] < valuesAtBlockStart[hour][state])
        {
            option++;
        }

        return option;
    }

    /// <summary>Returns the first action that attains W in a state. If none is feasible, the plant rests.</summary>
    private Decision FindBestAction(
        int state,
        int[] actions,
        double[] profitByAction,
        ReserveOption reserve,
        double[] valuesAfter
    )
    {
        var level = states.LevelOf(state);
        var best = new Decision(StoragePlant.RestAction, SwitchingCost: 0);
        var bestValue = double.NegativeInfinity;
        foreach (var index in actions)
        {
            ref readonly var action = ref plant.Actions[index];
            if (!reserve.AllowsLevel(level + action.LevelChange))
            {
                continue;
            }

            var switchingCost = states.SwitchingCost(state, action);
            var value = profitByAction[index] - switchingCost + valuesAfter[states.StateAfter(action, level)];
            if (value > bestValue + TieTolerance)
            {
                best = new Decision(index, switchingCost);
                bestValue = value;
            }
        }

        return best;
    }

    /// <summary>The index of the action that is chosen for an hour, and the cost of switching to it.</summary>
    private readonly record struct Decision(int Action, double SwitchingCost);
}
