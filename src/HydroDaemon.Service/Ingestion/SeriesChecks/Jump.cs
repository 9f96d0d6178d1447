namespace HydroDaemon.Service.Ingestion.SeriesChecks;

/// <summary>A jump is a value far above or below what is usual for its series. It may be a slip of unit.</summary>
/// <param name="Usual">The nearer end of the usual range.</param>
/// <param name="IsBeyondBelief">Whether it is so far off that no later values can confirm it.</param>
internal sealed record Jump(double Value, double Usual, bool IsBeyondBelief)
{
    // No river and no market moves this far for good, but a feed that has slipped into litres or kilowatts does.
    private const double MaxRealFactor = 50;

    // With fewer days, it may be the first values that were wrong.
    private const int MinDaysForCertainty = 14;

    /// <param name="knownDays">The number of days on which the usual value rests.</param>
    public static Jump Create(double value, double usual, int knownDays)
    {
        var isFarOff = value > MaxRealFactor * usual || usual > MaxRealFactor * value;
        return new Jump(value, usual, IsBeyondBelief: isFarOff && knownDays >= MinDaysForCertainty);
    }

    public string Describe(string unit) =>
        Value > Usual
            ? $"{Value:G6} {unit} is {Value / Usual:0.#} times the {Usual:G4} that the series reaches at this time"
            : $"{Value:G6} {unit} is far below the {Usual:G4} of the series' low days";
}
