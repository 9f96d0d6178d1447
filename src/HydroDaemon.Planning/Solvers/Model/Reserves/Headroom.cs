using HydroDaemon.Planning.Cases.Reserves;

namespace HydroDaemon.Planning.Solvers.Model.Reserves;

/// <summary>Holds the MW that reserve needs to have free above and below a machine's load.</summary>
/// <remarks>
/// A machine that holds r[k] MW of each product k must keep its load g within
/// <code>
/// floor + down ≤ g ≤ ceiling − up,   where up = Σ UpFactor[k]·r[k] and down = Σ DownFactor[k]·r[k]
/// </code>
/// Reserve from standstill counts towards up, but a machine that holds no other has no floor.
/// This type computes that rule for offers whose MW are known. <see cref="HeadroomRows"/> writes it for offers that
/// are columns of a program.
/// </remarks>
/// <param name="SpinningUpMw">The room above the load for reserve that needs the machine running.</param>
/// <param name="StandingMw">The room above the load for reserve from standstill.</param>
internal readonly record struct Headroom(double SpinningUpMw, double DownMw, double StandingMw)
{
    public static Headroom None => default;

    public double UpMw => SpinningUpMw + StandingMw;

    /// <summary>The part that needs the machine running.</summary>
    public Headroom Spinning => this with { StandingMw = 0 };

    /// <summary>The part that the machine can give from standstill.</summary>
    public Headroom Standing => None with { StandingMw = StandingMw };

    /// <summary>The width of the operating range that is taken up.</summary>
    public double TotalMw => UpMw + DownMw;

    /// <summary>Whether any reserve is held.</summary>
    public bool IsNeeded => TotalMw > 0;

    /// <summary>Whether reserve is held for which the machine must run.</summary>
    public bool KeepsRunning => SpinningUpMw + DownMw > 0;

    public static Headroom operator +(Headroom first, Headroom second) =>
        new(
            first.SpinningUpMw + second.SpinningUpMw,
            first.DownMw + second.DownMw,
            first.StandingMw + second.StandingMw
        );

    /// <summary>The headroom that each MW of a product needs.</summary>
    public static Headroom PerMwOf(ReserveProduct product) =>
        product.FromStandstill
            ? None with
            {
                StandingMw = 1,
            }
            : new(product.UpFactor, product.DownFactor, StandingMw: 0);

    /// <summary>The headroom that an offer of a product needs.</summary>
    public static Headroom For(ReserveProduct product, double offerMw) => PerMwOf(product).ScaledBy(offerMw);

    /// <summary>The largest offer of a product that fits into an operating range of a given width.</summary>
    public static double MaxOfferMw(ReserveProduct product, double rangeMw) => rangeMw / PerMwOf(product).TotalMw;

    /// <summary>The lowest load that leaves this headroom above a floor.</summary>
    public double LowestLoadMw(double floorMw) => floorMw + DownMw;

    /// <summary>The highest load that leaves this headroom below a ceiling.</summary>
    public double HighestLoadMw(double ceilingMw) => ceilingMw - UpMw;

    public Headroom ScaledBy(double factor) => new(SpinningUpMw * factor, DownMw * factor, StandingMw * factor);

    /// <summary>The headroom on a pump, which gives reserve up by using less, and down by using more.</summary>
    public Headroom OnPump() => new(SpinningUpMw: DownMw, DownMw: UpMw, StandingMw: 0);
}
