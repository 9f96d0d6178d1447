using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Valuation.Dispatch;

/// <summary>
/// Finds the expected value of each state of a plant after each day, by stochastic dynamic programming on a
/// <see cref="PriceLattice"/>.
/// </summary>
/// <remarks>
/// After Keles, section 6.1.2.5, equation 6.24. For the day d, its node n and the state s, from the last day back:
/// <code>
/// before(d, n, s) = max over the day's schedules from s of [profit at the prices of n + after(d, n, end state)]
/// after(d, n, s)  = Σ over the successors m of n of probability(n → m) · before(d + 1, m, s)
/// </code>
/// <see cref="DayProgram"/> solves the first line. After the last day, its terminal values hold.
/// </remarks>
internal sealed class LatticeValues
{
    // By day, node and state.
    private readonly double[][][] valuesAfter;

    public LatticeValues(
        StoragePlant plant,
        HourCalendar calendar,
        HourTermsReader termsReader,
        PriceLattice lattice,
        ParallelOptions parallel
    )
    {
        // Each node has its own program, so that the nodes of a day can be solved in parallel.
        var programs = Array.ConvertAll(lattice.SeriesByNode, _ => new DayProgram(plant, calendar));
        var terms = Array.ConvertAll(lattice.SeriesByNode, _ => new HourTerms[calendar.Hours.Length]);
        Parallel.For(0, terms.Length, parallel, node => termsReader.Fill(terms[node], lattice.SeriesByNode[node]));

        var lastDay = calendar.Days.Length - 1;
        valuesAfter = new double[calendar.Days.Length][][];
        valuesAfter[lastDay] = Array.ConvertAll(lattice.Prices[lastDay], _ => programs[0].TerminalValues);
        for (var day = lastDay; day > 0; day--)
        {
            var valuesBefore = new double[valuesAfter[day].Length][];
            Parallel.For(0, valuesBefore.Length, parallel, node =>
            {
                valuesBefore[node] = programs[node].Solve(terms[node], calendar.Days[day], valuesAfter[day][node]);
            });

            var transitions = lattice.Transitions[day - 1];
            valuesAfter[day - 1] = Array.ConvertAll(transitions, successors => Average(valuesBefore, successors));
        }
    }

    /// <summary>Returns, by state, its expected value after a day that was like a given node.</summary>
    public double[] ValuesAfter(int day, int node) => valuesAfter[day][node];

    /// <summary>Averages the states' values over some nodes, weighted by their probabilities.</summary>
    private static double[] Average(double[][] valuesByNode, Branch[] successors)
    {
        var mean = new double[valuesByNode[0].Length];
        foreach (var (node, probability) in successors)
        {
            for (var state = 0; state < mean.Length; state++)
            {
                mean[state] += probability * valuesByNode[node][state];
            }
        }

        return mean;
    }
}
