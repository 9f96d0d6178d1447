using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <param name="Duals">Those of the linear program that is left once the integers are fixed.</param>
internal sealed record TreeResult(double Objective, double? Bound, double[] Values, double[] Duals, bool OutOfTime);

/// <summary>An unrolled tree, loaded into the solver.</summary>
internal sealed class TreeProgram : IDisposable
{
    private const int ColumnsForSecondOpinion = 3000;

    private readonly TreeObjective objective;
    private readonly Highs highs;

    public TreeProgram(Problem problem, int firstStage, Branch[] fan, IReadOnlyList<double> levels, double gap)
    {
        Tree = new UnrolledTree(problem, firstStage, fan, levels);
        objective = new TreeObjective(problem, Tree);
        highs = new Highs(Tree.Program, objective.Wanted);
        highs.Set("mip_rel_gap", gap.ToString("R", System.Globalization.CultureInfo.InvariantCulture));
        if (problem is { IsLive: true, Chronological: true } && Integers.Count == 0)
        {
            highs.SuitLongChains();
        }
    }

    public UnrolledTree Tree { get; }

    private SortedSet<int> Integers => Tree.Program.Integers;

    public void Fix(int column, double value) => highs.Bound(column, value, value);

    /// <summary>Null if the program is infeasible.</summary>
    public TreeResult? Solve(TimeSpan limit)
    {
        var status = highs.Run(limit);
        if (status == SolverStatus.Infeasible)
        {
            return null;
        }

        if (Integers.Count == 0)
        {
            var (values, duals) = status == SolverStatus.Optimal ? highs.Read() : throw OutOfTime(limit);
            var optimum = highs.Objective + objective.Nudged(values);
            return new TreeResult(optimum, optimum, values, duals, false);
        }

        // With CVaR rows, HiGHS proves a wrong optimum for about one small case in 4,000, and for others without its presolve than with it.
        if (
            status == SolverStatus.Optimal
            && objective.Measure is not null
            && Tree.Program.Lower.Count < ColumnsForSecondOpinion
        )
        {
            highs.Presolve(on: false);
            highs.StartFrom(highs.Read().Values);
            status = highs.Run(limit);
            highs.Presolve(on: true);
        }

        // With no incumbent yet, offering nothing is a plan.
        var bound = highs.IntegerBound;
        var polished = WithIntegersAt(highs.HasSolution ? highs.Read().Values : new double[Tree.Program.Lower.Count]);
        return polished is null
            ? status == SolverStatus.OutOfTime
                ? throw OutOfTime(limit)
                : null
            : polished with
            {
                Bound =
                    Math.Abs(bound) < 1e20
                        ? Math.Max(bound + objective.Nudged(polished.Values), polished.Objective)
                        : null,
                OutOfTime = status == SolverStatus.OutOfTime,
            };
    }

    /// <summary>Among the plans as good as this one, that with the highest expected profit. The duals stay those of the objective.</summary>
    public TreeResult BreakTies(TreeResult best, TimeSpan limit)
    {
        if (objective.Measure is not { } measure)
        {
            return best;
        }

        highs.Bound(
            measure,
            best.Values[measure] - (1e-10 * Math.Max(1, Math.Abs(best.Values[measure]))),
            double.PositiveInfinity
        );
        highs.SetObjective(objective.Mean);
        highs.StartFrom(best.Values);
        var outOfTime = highs.Run(limit) == SolverStatus.OutOfTime;
        var values =
            !highs.HasSolution ? null
            : Integers.Count == 0 ? highs.Read().Values
            : WithIntegersAt(highs.Read().Values)?.Values;
        return best with { Values = values ?? best.Values, OutOfTime = best.OutOfTime || outOfTime };
    }

    public void Dispose() => highs.Dispose();

    private static TimeoutException OutOfTime(TimeSpan limit) =>
        new($"'extensive' found no plan in {limit.TotalSeconds:0.###} s. Allow more time with --time-limit.");

    /// <summary>The linear program that is left with the integers at some values. Null if it is infeasible.</summary>
    public TreeResult? WithIntegersAt(double[] values)
    {
        foreach (var column in Integers)
        {
            highs.SetInteger(column, false);
            Fix(column, Math.Round(values[column]));
        }

        TreeResult? result = null;
        if (highs.Run(Timeout.InfiniteTimeSpan) == SolverStatus.Optimal)
        {
            var (polished, duals) = highs.Read();
            result = new TreeResult(highs.Objective + objective.Nudged(polished), null, polished, duals, false);
        }

        foreach (var column in Integers)
        {
            highs.SetInteger(column, true);
            highs.Bound(column, 0, Tree.Program.Upper[column]);
        }

        return result;
    }
}
