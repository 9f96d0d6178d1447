namespace HydroDaemon.Planning.Solvers.Heads;

/// <summary>A head point is what one turbine's head is linearised around in one block.</summary>
/// <param name="Level">The mean of its lake's levels at the start and the end of the balance period.</param>
/// <param name="EndLevel">The level at the end of that period.</param>
/// <param name="ProfitPerUnit">What one more unit of the mean level adds to the block's profit, not discounted.</param>
/// <param name="WaterValuePerMwh">What the water for one more MWh is worth.</param>
/// <param name="Turnover">The block's output times the size of its price, against which a change is measured.</param>
internal readonly record struct HeadPoint(
    double Level,
    double EndLevel,
    double ProfitPerUnit,
    double WaterValuePerMwh,
    double Turnover
)
{
    /// <summary>The point of a turbine that stands still on a lake that stays at one level.</summary>
    public static HeadPoint AtRest(double level) =>
        new(level, level, ProfitPerUnit: 0, WaterValuePerMwh: 0, Turnover: 0);

    public HeadPoint Plus(HeadPoint other, double weight) =>
        new(
            Level + (weight * other.Level),
            EndLevel + (weight * other.EndLevel),
            ProfitPerUnit + (weight * other.ProfitPerUnit),
            WaterValuePerMwh + (weight * other.WaterValuePerMwh),
            Turnover + (weight * other.Turnover)
        );

    /// <summary>The point that lies a step from this one towards another.</summary>
    public HeadPoint MovedTowards(HeadPoint other, HeadStep step) =>
        new(
            double.Lerp(Level, other.Level, step.Levels),
            double.Lerp(EndLevel, other.EndLevel, step.Levels),
            double.Lerp(ProfitPerUnit, other.ProfitPerUnit, step.Values),
            double.Lerp(WaterValuePerMwh, other.WaterValuePerMwh, step.Values),
            double.Lerp(Turnover, other.Turnover, step.Values)
        );
}
