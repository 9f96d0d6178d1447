using System.Numerics;
using System.Runtime.InteropServices;

namespace HydroDaemon.Planning.Valuation;

/// <summary>
/// The best schedule of one day, by dynamic programming over its hours, given what each state is worth after it.
/// A state is a level and, where changes cost, the last loads. It is for one thread.
/// </summary>
internal sealed class DayProgram
{
    private const int LongestDay = 26;

    private static readonly int Stride = 4 * Vector<double>.Count;

    private readonly StoragePlant plant;
    private readonly ReserveOption[] holdings;
    private readonly int levels;

    // By hour of the calendar: whether a block of reserve starts, and the moves that the simple rule allows.
    private readonly bool[] startsBlock;
    private readonly int[][]? byRule;

    // By hour of the day: each move's gain; and each state's value before it, under each holding and under the best.
    private readonly double[][] gains;
    private readonly double[][][] held;
    private readonly double[][] best;
    private readonly double[] byRise,
        moved,
        switched,
        padded;

    /// <param name="isSimple">Keles's simple rule (6.1.2.3): pump before the peak, generate in it, and hold no reserve.</param>
    public DayProgram(StoragePlant plant, HourCalendar calendar, bool isSimple = false)
    {
        (this.plant, holdings, levels) = (
            plant,
            isSimple ? plant.ReserveOptions[..1] : plant.ReserveOptions,
            plant.LevelCount
        );
        StateCount = levels * (plant.HasSwitchingCosts ? plant.TurbineLoads.Length * plant.PumpLoads.Length : 1);
        startsBlock = new bool[calendar.Hours.Length];
        Array.ForEach(
            holdings.Length > 1 ? calendar.HourRangesOf(plant.Portfolio.Reserves[0].Period!.Value) : calendar.Days,
            run => startsBlock[run.Start] = true
        );
        int[] pumping = [.. holdings[0].Actions.Where(m => plant.Actions[m].Turbine == 0)],
            selling = [.. holdings[0].Actions.Where(m => plant.Actions[m].Pump == 0)];
        byRule = isSimple ? Array.ConvertAll(calendar.LocalTimes, clock => HourTerms.IsPeak(clock) ? selling
                : clock.Hour < 12 ? pumping
                : [0]) : null;
        (gains, held, best) = (
            Table(plant.Actions.Length),
            Array.ConvertAll(holdings, _ => Table(StateCount)),
            Table(StateCount)
        );
        (byRise, switched) = (
            new double[plant.TurbineLoads[^1].Levels + plant.PumpLoads[^1].Levels + 1],
            new double[StateCount]
        );
        (moved, padded) = (new double[StateCount + Stride], new double[levels + byRise.Length + Stride]);
        TerminalValues =
        [
            .. Enumerable
                .Range(0, StateCount)
                .Select(state => -1e12 * Math.Max(0, plant.InitialLevel - (state % levels))),
        ];

        static double[][] Table(int width) => [.. Enumerable.Range(0, LongestDay).Select(_ => new double[width])];
    }

    public int StateCount { get; }

    /// <summary>The values at the end of a horizon, where the storage must be as full as it was.</summary>
    public double[] TerminalValues { get; }

    /// <returns>The values before the day. They last until the next call.</returns>
    public double[] Solve(HourTerms[] hours, Range day, ReadOnlySpan<double> after)
    {
        var (first, count) = day.GetOffsetAndLength(hours.Length);
        after.CopyTo(best[count]);
        for (var h = count - 1; h >= 0; h--)
        {
            foreach (var move in MovesOf(first + h, 0))
            {
                gains[h][move] = hours[first + h].ProfitOf(plant.Actions[move], out _);
            }

            for (var k = 0; k < holdings.Length; k++)
            {
                Back(
                    held[k][h],
                    Next(first, h, count, k),
                    gains[h],
                    MovesOf(first + h, k),
                    holdings[k],
                    hours[first + h].ReserveRevenue(holdings[k])
                );
                if (startsBlock[first + h])
                {
                    best[h].AsSpan(0, k == 0 ? StateCount : 0).Fill(double.NegativeInfinity);
                    Raise(best[h], held[k][h], 0);
                }
            }
        }

        return best[0];
    }

    /// <returns>The state after the day.</returns>
    public int Simulate(HourTerms[] hours, Range day, ReadOnlySpan<double> after, int state, CashFlows takings)
    {
        var ((first, count), k) = (day.GetOffsetAndLength(hours.Length), 0);
        Solve(hours, day, after);
        for (var h = 0; h < count; h++)
        {
            for (k = startsBlock[first + h] ? 0 : k; startsBlock[first + h] && held[k][h][state] < best[h][state]; )
            {
                k++;
            }

            var (next, (last, level)) = (Next(first, h, count, k), Math.DivRem(state, levels));
            var (chosen, most, cost) = (0, double.NegativeInfinity, 0.0);
            foreach (var m in MovesOf(first + h, k))
            {
                ref readonly var move = ref plant.Actions[m];
                var change = !plant.HasSwitchingCosts
                    ? 0
                    : TurbineSwitch(last / plant.PumpLoads.Length, move.Turbine)
                        + PumpSwitch(last % plant.PumpLoads.Length, move.Pump);
                if (
                    level + move.LevelChange >= holdings[k].MinLevel
                    && level + move.LevelChange <= holdings[k].MaxLevel
                    && gains[h][m] - change + next[Offset(move) + level + move.LevelChange] is var value
                    && value > most + 1e-7
                )
                {
                    (chosen, most, cost) = (m, value, change);
                }
            }

            hours[first + h].AddCashFlows(takings, plant.Actions[chosen], holdings[k]);
            (takings.Expenses, state) = (
                takings.Expenses + cost,
                Offset(plant.Actions[chosen]) + level + plant.Actions[chosen].LevelChange
            );
        }

        return state;
    }

    // Each value becomes at least the other one plus something.
    private static void Raise(Span<double> values, ReadOnlySpan<double> others, double plus)
    {
        var (lanes, added) = (Vector<double>.Count, new Vector<double>(plus));
        for (var i = 0; values.Length < lanes && i < values.Length; i++)
        {
            values[i] = double.MaxNative(values[i], others[i] + plus);
        }

        // The last vector may overlap the one before.
        ref var value = ref MemoryMarshal.GetReference(values);
        ref var other = ref MemoryMarshal.GetReference(others[..values.Length]);
        for (var i = 0; values.Length >= lanes && i < values.Length; i += lanes)
        {
            var at = (nuint)Math.Min(i, values.Length - lanes);
            Vector
                .MaxNative(Vector.LoadUnsafe(ref value, at), Vector.LoadUnsafe(ref other, at) + added)
                .StoreUnsafe(ref value, at);
        }
    }

    private int[] MovesOf(int hour, int holding) => byRule?[hour] ?? holdings[holding].Actions;

    private double[] Next(int first, int h, int count, int holding) =>
        h + 1 == count || startsBlock[first + h + 1] ? best[h + 1] : held[holding][h + 1];

    private int Offset(in DispatchAction move) =>
        plant.HasSwitchingCosts ? ((move.Turbine * plant.PumpLoads.Length) + move.Pump) * levels : 0;

    private double TurbineSwitch(int from, int to) =>
        StoragePlant.SwitchingCost(plant.Turbine!.Commitment, plant.TurbineLoads[from], plant.TurbineLoads[to]);

    private double PumpSwitch(int from, int to) =>
        StoragePlant.SwitchingCost(plant.Pump!.Commitment, plant.PumpLoads[from], plant.PumpLoads[to]);

    // For each level, the best of all rises. Four vectors at a time keep the processor busy.
    private void Convolve(int count, double pay)
    {
        var (lanes, first, last) = (
            (nuint)Vector<double>.Count,
            byRise.AsSpan().IndexOfAnyExcept(double.NegativeInfinity),
            byRise.AsSpan().LastIndexOfAnyExcept(double.NegativeInfinity)
        );
        for (var i = 0; i < count; i += Stride)
        {
            Vector<double> a = new(double.NegativeInfinity),
                b = a,
                c = a,
                d = a;
            for (var rise = Math.Max(0, first); rise <= last; rise++)
            {
                ref var after = ref padded[i + rise];
                var gain = new Vector<double>(byRise[rise] + pay);
                a = Vector.MaxNative(a, gain + Vector.LoadUnsafe(ref after));
                b = Vector.MaxNative(b, gain + Vector.LoadUnsafe(ref after, lanes));
                c = Vector.MaxNative(c, gain + Vector.LoadUnsafe(ref after, 2 * lanes));
                d = Vector.MaxNative(d, gain + Vector.LoadUnsafe(ref after, 3 * lanes));
            }

            a.StoreUnsafe(ref moved[i]);
            b.StoreUnsafe(ref moved[i], lanes);
            c.StoreUnsafe(ref moved[i], 2 * lanes);
            d.StoreUnsafe(ref moved[i], 3 * lanes);
        }
    }

    private void Back(double[] before, double[] after, double[] gain, int[] moves, ReserveOption holding, double pay)
    {
        Array.Fill(before, double.NegativeInfinity);
        if (!plant.HasSwitchingCosts)
        {
            var fall = plant.TurbineLoads[^1].Levels;
            Array.Fill(byRise, double.NegativeInfinity);
            foreach (var m in moves)
            {
                byRise[fall + plant.Actions[m].LevelChange] = double.MaxNative(
                    byRise[fall + plant.Actions[m].LevelChange],
                    gain[m]
                );
            }

            var count = holding.MaxLevel - holding.MinLevel + 1;
            Array.Fill(padded, double.NegativeInfinity);
            Array.Copy(after, holding.MinLevel, padded, fall, count);
            Convolve(count, pay);
            Array.Copy(moved, 0, before, holding.MinLevel, count);
            return;
        }

        // The two machines' costs of change add up, so they are taken one after the other.
        var (pumps, row) = (plant.PumpLoads.Length, plant.PumpLoads.Length * levels);
        Array.Fill(moved, double.NegativeInfinity);
        Array.Fill(switched, double.NegativeInfinity);
        foreach (var m in moves)
        {
            ref readonly var move = ref plant.Actions[m];
            var (low, high) = (
                holding.MinLevel + Math.Max(0, -move.LevelChange),
                holding.MaxLevel - Math.Max(0, move.LevelChange)
            );
            if (low > high)
            {
                continue;
            }

            Raise(
                moved.AsSpan(Offset(move) + low, high - low + 1),
                after.AsSpan(Offset(move) + low + move.LevelChange),
                gain[m] + pay
            );
            for (var from = 0; from < pumps; from++)
            {
                Raise(
                    switched.AsSpan((move.Turbine * row) + (from * levels), levels),
                    moved.AsSpan(Offset(move)),
                    -PumpSwitch(from, move.Pump)
                );
            }
        }

        for (var from = 0; from < plant.TurbineLoads.Length; from++)
        {
            for (var to = 0; to < plant.TurbineLoads.Length; to++)
            {
                Raise(before.AsSpan(from * row, row), switched.AsSpan(to * row), -TurbineSwitch(from, to));
            }
        }
    }
}
