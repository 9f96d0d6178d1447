using HydroDaemon.Planning.Cases;
using MathNet.Numerics.RootFinding;

namespace HydroDaemon.Planning.Valuation;

/// <summary>The figures of an investment at one interest rate and one lifetime.</summary>
/// <param name="Lifetime">The lifetime in years.</param>
/// <param name="Annuity">The annual return that just pays for the investment and the yearly cost.</param>
/// <param name="Npv">The net present value.</param>
/// <param name="CapacityPayment">The yearly payment that would bring the NPV up to 0 (Keles 6.3.3).</param>
/// <param name="Irr">The internal rate of return, or null if no rate in the searched range makes the NPV 0.</param>
internal sealed record Economics(
    double Rate,
    double Lifetime,
    double Annuity,
    double Npv,
    double CapacityPayment,
    double? Irr
);

/// <summary>Judges an investment that is paid now, and brings a return at the end of each year.</summary>
/// <remarks>
/// The annuity factor a(r, n) = (1 − (1 + r)⁻ⁿ) / r is the present value of 1 a year for n years at the rate r. Then
/// <code>
/// NPV = (LaterReturn − CostPerYear)·a(r, lifetime) − Cost + (Return − LaterReturn)·a(r, years of support)
/// </code>
/// </remarks>
/// <param name="Return">The annual return while any support lasts.</param>
/// <param name="LaterReturn">The annual return after that.</param>
internal sealed record Finance(Investment Investment, double Return, double LaterReturn)
{
    // The internal rate of return is searched from −50 % to 1,000 %.
    private const double MinIrr = -0.5;
    private const double MaxIrr = 10;
    private const double IrrAccuracy = 1e-9;

    // Below this rate the annuity factor is taken at its limit, since its formula tends to 0 / 0.
    private const double NegligibleRate = 1e-9;

    /// <summary>Evaluates each lifetime of the investment at each of its rates. The default pair comes first.</summary>
    public IEnumerable<Economics> EvaluateAll() =>
        Investment.Lifetimes.SelectMany(lifetime => Investment.Rates.Select(rate => Evaluate(rate, lifetime)));

    public Economics Evaluate(double rate, double lifetime)
    {
        var annuityFactor = AnnuityFactor(rate, lifetime);
        var annuity = (Investment.Cost / annuityFactor) + Investment.CostPerYear;
        var npv = Npv(rate, lifetime);
        var capacityPayment = Math.Max(0, -npv / annuityFactor);
        return new Economics(rate, lifetime, annuity, npv, capacityPayment, FindIrr(lifetime));
    }

    public double Npv(double rate, double lifetime)
    {
        var supportedYears = Math.Min(lifetime, Investment.Support?.Years ?? 0);
        var valueWithoutSupport = (LaterReturn - Investment.CostPerYear) * AnnuityFactor(rate, lifetime);
        var valueOfSupport = (Return - LaterReturn) * AnnuityFactor(rate, supportedYears);
        return valueWithoutSupport - Investment.Cost + valueOfSupport;
    }

    /// <summary>Returns the rate at which the NPV is 0, or null if it does not cross 0 in the searched range.</summary>
    public double? FindIrr(double lifetime)
    {
        var crossesZero = Npv(MinIrr, lifetime) > 0 && Npv(MaxIrr, lifetime) < 0;
        if (!crossesZero)
        {
            return null;
        }

        // The NPV spans many orders of magnitude. This function has the same root, and stays between −1 and 1.
        double ScaledNpv(double rate) => Math.Tanh(Npv(rate, lifetime) / Investment.Cost);
        return Bisection.FindRoot(ScaledNpv, MinIrr, MaxIrr, IrrAccuracy);
    }

    private static double AnnuityFactor(double rate, double years) =>
        Math.Abs(rate) < NegligibleRate ? years : (1 - Math.Pow(1 + rate, -years)) / rate;
}
