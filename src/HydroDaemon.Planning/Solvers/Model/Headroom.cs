using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Holds the MW that reserve needs to have free above and below a machine's load.</summary>
/// <remarks>
/// A machine that holds r[k] MW of each product k must keep its load g within
/// <code>
/// floor + down ≤ g ≤ ceiling − up,   where up = Σ UpFactor[k]·r[k] and down = Σ DownFactor[k]·r[k]
/// </code>
/// This type computes that rule for offers whose MW are known. <see cref="HeadroomRows"/> writes it for offers that
/// are columns of a program.
/// </remarks>
internal readonly record struct Headroom(double UpMw, double DownMw)
{
    public static Headroom None => default;

    /// <summary>The width of the operating range that is taken up.</summary>
    public double TotalMw => UpMw + DownMw;

    /// <summary>Whether any reserve is held, so that the machine must run.</summary>
    public bool IsNeeded => TotalMw > 0;

    public static Headroom operator +(Headroom first, Headroom second) =>
        new(first.UpMw + second.UpMw, first.DownMw + second.DownMw);

    /// <summary>The headroom that each MW of a product needs.</summary>
    public static Headroom PerMwOf(ReserveProduct product) => new(product.UpFactor, product.DownFactor);

    /// <summary>The headroom that an offer of a product needs.</summary>
    public static Headroom For(ReserveProduct product, double offerMw) => PerMwOf(product).ScaledBy(offerMw);

    /// <summary>The largest offer of a product that fits into an operating range of a given width.</summary>
    public static double MaxOfferMw(ReserveProduct product, double rangeMw) => rangeMw / PerMwOf(product).TotalMw;

    /// <summary>The lowest load that leaves this headroom above a floor.</summary>
    public double LowestLoadMw(double floorMw) => floorMw + DownMw;

    /// <summary>The highest load that leaves this headroom below a ceiling.</summary>
    public double HighestLoadMw(double ceilingMw) => ceilingMw - UpMw;

    public Headroom ScaledBy(double factor) => new(UpMw * factor, DownMw * factor);

    /// <summary>The headroom on a pump, which gives reserve up by using less, and down by using more.</summary>
    public Headroom OnPump() => new(UpMw: DownMw, DownMw: UpMw);
}
