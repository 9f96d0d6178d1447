using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Valuation;

/// <param name="Annuity">The yearly payment that is worth the investment, with the yearly cost.</param>
/// <param name="CapacityPayment">The yearly payment that would bring the NPV up to 0 (Keles 6.3.3).</param>
/// <param name="Irr">Null where no rate makes the NPV 0.</param>
internal sealed record Economics(
    double Rate,
    double Lifetime,
    double Annuity,
    double Npv,
    double CapacityPayment,
    double? Irr
);

/// <summary>An investment now, and returns at the end of each year.</summary>
/// <param name="Return">A year's, while any support lasts.</param>
/// <param name="LaterReturn">A year's after that.</param>
internal sealed record Finance(Investment Investment, double Return, double LaterReturn)
{
    public IEnumerable<Economics> EvaluateAll() =>
        from lifetime in Investment.Lifetimes
        from rate in Investment.Rates
        select Evaluate(rate, lifetime);

    public Economics Evaluate(double rate, double lifetime) =>
        new(
            rate,
            lifetime,
            (Investment.Cost / AnnuityFactor(rate, lifetime)) + Investment.CostPerYear,
            Npv(rate, lifetime),
            Math.Max(0, -Npv(rate, lifetime) / AnnuityFactor(rate, lifetime)),
            Npv(-0.5, lifetime) > 0 && Npv(10, lifetime) < 0
                ? MathNet.Numerics.RootFinding.Bisection.FindRoot(
                    trial => Math.Tanh(Npv(trial, lifetime) / Investment.Cost),
                    -0.5,
                    10,
                    1e-9
                )
                : null
        );

    public double Npv(double rate, double lifetime) =>
        ((LaterReturn - Investment.CostPerYear) * AnnuityFactor(rate, lifetime))
        - Investment.Cost
        + ((Return - LaterReturn) * AnnuityFactor(rate, Math.Min(lifetime, Investment.Support?.Years ?? 0)));

    // Of 1 a year.
    private static double AnnuityFactor(double rate, double years) =>
        Math.Abs(rate) < 1e-9 ? years : (1 - Math.Pow(1 + rate, -years)) / rate;
}
