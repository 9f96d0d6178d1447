namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>Gives a simulated process the distribution of the data, and keeps the order of its values.</summary>
/// <remarks>
/// A simulated value x becomes G⁻¹(F(x)), where F is the distribution function of the process and G that of the data
/// (Keles, section 4.2.2.2 and figure 4.5). F is measured on one long run. The map is stored as a table over equal
/// cells of x, so that a look-up needs no search.
/// </remarks>
internal sealed class QuantileMap
{
    /// <summary>The length of the run on which F is measured. A longer one is more exact, but slows the fit.</summary>
    public const int CalibrationHours = 200_000;

    // More cells make the steps of the map finer, and the table larger.
    private const int CellCount = 2000;

    // At each end, one value in this many is left outside the table, so that outliers do not widen its cells.
    private const int ValuesPerOutlier = 10_000;

    // Keeps the width of the cells above zero for a constant process.
    private const double MinRange = 1e-9;

    private readonly double[] dataValueByCell = new double[CellCount];
    private readonly double tableStart;
    private readonly double cellsPerUnit;

    /// <param name="calibrationRun">A long run of the process. It is sorted in place.</param>
    public QuantileMap(double[] calibrationRun, IEnumerable<double> data)
    {
        double[] sortedData = [.. data.DefaultIfEmpty().Order()];
        Array.Sort(calibrationRun);

        var outlierCount = calibrationRun.Length / ValuesPerOutlier;
        tableStart = calibrationRun[outlierCount];
        var tableEnd = calibrationRun[^(1 + outlierCount)];
        cellsPerUnit = CellCount / Math.Max(MinRange, tableEnd - tableStart);

        for (var cell = 0; cell < CellCount; cell++)
        {
            var cellMiddle = tableStart + ((cell + 0.5) / cellsPerUnit);
            var rankInRun = Search.FirstIndexWhere(calibrationRun.Length, i => calibrationRun[i] >= cellMiddle);
            var rankInData = (int)((long)rankInRun * sortedData.Length / calibrationRun.Length);
            dataValueByCell[cell] = sortedData[Math.Min(sortedData.Length - 1, rankInData)];
        }
    }

    /// <summary>
    /// Creates the generator for a calibration run. Its seed is fixed, so a fit depends on its data alone.
    /// </summary>
    public static Random CreateCalibrationRandom(string purpose) =>
        new RandomStreams(Case: "trial", Seed: 0).CreateRandom(purpose, stage: 0);

    /// <summary>The value of the data that has the same rank as a simulated value.</summary>
    public double ToDataValue(double simulated)
    {
        var cell = (int)Math.Clamp((simulated - tableStart) * cellsPerUnit, 0, CellCount - 1);
        return dataValueByCell[cell];
    }
}
