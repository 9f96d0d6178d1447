using HydroDaemon.Planning.Solvers.Dynamic.Curves;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Says how far an approximation lies above and below the exact function at the worst, in money.</summary>
internal readonly record struct ApproximationError(double Above, double Below)
{
    public static ApproximationError None => default;

    public double Worst => Math.Max(Above, Below);

    /// <summary>The error of two approximations that are made one after the other.</summary>
    public static ApproximationError operator +(ApproximationError first, ApproximationError second) =>
        new(first.Above + second.Above, first.Below + second.Below);

    /// <summary>The error of two approximations that stand side by side, so that only one of them applies.</summary>
    public ApproximationError MaxWith(ApproximationError other) =>
        new(Math.Max(Above, other.Above), Math.Max(Below, other.Below));
}

/// <summary>Holds a curve together with its error. The curve is null if it is feasible nowhere.</summary>
internal readonly record struct ApproximateCurve(PiecewiseLinear? Curve, ApproximationError Error);
