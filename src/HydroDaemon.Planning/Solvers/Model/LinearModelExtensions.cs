namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Adds the common kinds of rows and columns. Each method returns the index of what it has added.</summary>
internal static class LinearModelExtensions
{
    /// <summary>Adds the row Σ terms ≥ bound.</summary>
    public static int AddAtLeast(this ILinearModel model, ReadOnlySpan<Term> terms, double bound) =>
        model.AddBetween(bound, terms, double.PositiveInfinity);

    /// <summary>Adds the row Σ terms ≤ bound.</summary>
    public static int AddAtMost(this ILinearModel model, ReadOnlySpan<Term> terms, double bound) =>
        model.AddBetween(double.NegativeInfinity, terms, bound);

    /// <summary>Adds the row Σ terms = value.</summary>
    public static int AddEquality(this ILinearModel model, ReadOnlySpan<Term> terms, double value) =>
        model.AddBetween(value, terms, value);

    /// <summary>Adds the row lower ≤ Σ terms ≤ upper.</summary>
    public static int AddBetween(this ILinearModel model, double lower, ReadOnlySpan<Term> terms, double upper)
    {
        var row = model.AddRow(lower, upper);
        foreach (var (column, coefficient) in terms)
        {
            model.AddCoefficient(row, column, coefficient);
        }

        return row;
    }

    /// <summary>Adds a column from 0 to a maximum, or without one. It earns nothing yet.</summary>
    public static int AddNonNegativeColumn(this ILinearModel model, double max = double.PositiveInfinity) =>
        model.AddColumn(0, max, profit: 0);

    /// <summary>Adds a column that can have only one value. This is how a constant enters a row or a profit.</summary>
    public static int AddFixedColumn(this ILinearModel model, double value, double profit = 0) =>
        model.AddColumn(value, value, profit);

    /// <summary>Adds a column without bounds.</summary>
    public static int AddFreeColumn(this ILinearModel model, double profit = 0) =>
        model.AddColumn(double.NegativeInfinity, double.PositiveInfinity, profit);
}
