namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>An operating point is an output of a turbine with the water that it takes.</summary>
/// <param name="Water">The flow of water, counted as the MW that it would yield at an efficiency of 1.</param>
internal sealed record OperatingPoint(double Mw, double Water)
{
    public static readonly OperatingPoint Standstill = new(Mw: 0, Water: 0);

    public double SlopeTo(OperatingPoint other) => (other.Water - Water) / (other.Mw - Mw);
}
