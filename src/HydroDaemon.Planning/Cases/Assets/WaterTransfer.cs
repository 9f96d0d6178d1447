namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>A water transfer is the water that a turbine or pump moves into or out of one reservoir.</summary>
/// <param name="Reservoir">The index of that reservoir.</param>
/// <param name="UnitsPerMwh">The water, in that reservoir's unit, for each MWh that the machine makes or uses.</param>
internal readonly record struct WaterTransfer(int Reservoir, double UnitsPerMwh);
