namespace HydroDaemon.Planning.Valuation.Dispatch;

/// <summary>A load at which a machine can run.</summary>
/// <param name="Levels">By how many levels of the grid an hour at this load empties or fills the storage.</param>
internal readonly record struct LoadStep(double Mw, int Levels);

/// <summary>What the turbine and the pump do in one hour.</summary>
/// <param name="TurbineLoad">An index into <see cref="StoragePlant.TurbineLoads"/>, where 0 is off.</param>
/// <param name="PumpLoad">An index into <see cref="StoragePlant.PumpLoads"/>, where 0 is off.</param>
/// <param name="LevelChange">By how many levels of the grid the storage rises. A fall is negative.</param>
internal readonly record struct DispatchAction(
    int TurbineLoad,
    int PumpLoad,
    int LevelChange,
    double TurbineMw,
    double PumpMw
)
{
    public bool IsGenerating => TurbineLoad > 0;

    public bool IsPumping => PumpLoad > 0;
}
