namespace HydroDaemon.Planning.Valuation.Dispatch;

/// <summary>An amount of reserve that a plant can hold through a block, and what the plant may still do then.</summary>
/// <param name="Mw">By reserve product, the MW that are held.</param>
/// <param name="Actions">The indexes of the plant's actions that leave enough headroom.</param>
/// <param name="MinLevel">The lowest level of the grid with enough energy to sustain a call of upward reserve.</param>
/// <param name="MaxLevel">The highest level of the grid with enough room to sustain a call of downward reserve.</param>
internal sealed record ReserveOption(double[] Mw, int[] Actions, int MinLevel, int MaxLevel)
{
    /// <summary>Whether any action and any level are left.</summary>
    public bool IsFeasible => Actions.Length > 0 && MinLevel <= MaxLevel;

    public bool AllowsLevel(int level) => level >= MinLevel && level <= MaxLevel;
}
