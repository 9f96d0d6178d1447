namespace HydroDaemon.Planning.Plans.Schedules;

/// <summary>Holds a value that consists of money and of energy, which counts at a price of power that is still open.</summary>
internal readonly record struct PriceLinkedValue(double Money, double Mwh)
{
    // A value with less energy than this depends on the price only through rounding.
    private const double MinMwh = 1e-9;

    /// <summary>The price at which the value is 0, or null if the value does not rise with the price.</summary>
    public double? BreakEvenPrice => Mwh > MinMwh ? -Money / Mwh : null;

    public static PriceLinkedValue operator +(PriceLinkedValue first, PriceLinkedValue second) =>
        new(first.Money + second.Money, first.Mwh + second.Mwh);

    public static PriceLinkedValue operator -(PriceLinkedValue first, PriceLinkedValue second) =>
        new(first.Money - second.Money, first.Mwh - second.Mwh);

    public static PriceLinkedValue operator *(double factor, PriceLinkedValue value) =>
        new(factor * value.Money, factor * value.Mwh);

    public static PriceLinkedValue OfMoney(double money) => new(money, Mwh: 0);
}
