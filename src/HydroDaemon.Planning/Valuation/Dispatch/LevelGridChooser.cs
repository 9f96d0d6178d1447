using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Valuation.Dispatch;

/// <summary>Chooses a <see cref="LevelGrid"/> that fits the limits of a storage plant as well as it can.</summary>
/// <remarks>
/// If the limits lie on the grid, so does the best schedule, and the dynamic program is exact. The candidates divide an
/// hour of the turbine at full load into 1, 2, 3, … levels, so that this limit always fits. They are tried in order of
/// preference. The first that is close enough is taken, or else the one that loses least.
/// </remarks>
internal sealed class LevelGridChooser
{
    // These two trade accuracy against time. The work of an hour is the number of levels times that of their changes.
    private const int MaxDivisions = 60;
    private const int MaxWorkPerHour = 12_000;

    // A grid that loses no more than this share of any limit is as good as an exact one.
    private const double NegligibleLoss = 0.004;

    // Where part loads matter, the turbine should have at least so many to choose from.
    private const int MinDivisionsForPartLoads = 10;

    // A minimum load seldom binds, so what is lost by rounding it up counts for little.
    private const double MinLoadWeight = 0.05;

    private readonly Portfolio portfolio;
    private readonly Turbine turbine;
    private readonly Pump pump;
    private readonly double storedPerPumpMwh;

    // All four are in MWh of turbine output.
    private readonly double mwhBelowInitial;
    private readonly double mwhAboveInitial;
    private readonly double maxHourlyFallMwh;
    private readonly double maxHourlyRiseMwh;

    /// <param name="portfolio">A portfolio with one reservoir, one turbine and one pump, all of constant size.</param>
    public LevelGridChooser(Portfolio portfolio)
    {
        this.portfolio = portfolio;
        turbine = portfolio.Turbines[0];
        pump = portfolio.Pumps[0];
        storedPerPumpMwh = pump.To.UnitsPerMwh / turbine.UnitsPerMwh;

        var lake = portfolio.Reservoirs[0];
        mwhBelowInitial = (lake.InitialLevel - lake.MinLevel.MaxValue!.Value) / turbine.UnitsPerMwh;
        mwhAboveInitial = (lake.MaxLevel.MaxValue!.Value - lake.InitialLevel) / turbine.UnitsPerMwh;
        maxHourlyFallMwh = turbine.MaxMw.MaxValue!.Value;
        maxHourlyRiseMwh = pump.MaxMw.MaxValue!.Value * storedPerPumpMwh;
    }

    private double CapacityMwh => mwhBelowInitial + mwhAboveInitial;

    public LevelGrid Choose()
    {
        // MinBy takes the first among equals, and all grids that are close enough count as equal.
        var candidates = ListDivisionsByPreference().Select(divisions => CreateGrid(maxHourlyFallMwh / divisions));
        return candidates.MinBy(grid => Math.Max(NegligibleLoss, grid.Loss))!;
    }

    /// <summary>Coarser grids come first, as they are faster. Those too coarse for part loads come last.</summary>
    private IEnumerable<int> ListDivisionsByPreference()
    {
        var affordable = Enumerable.Range(1, MaxDivisions).Where(IsAffordable).ToList();
        if (!PartLoadsMatter())
        {
            return affordable;
        }

        var fineEnough = affordable.Where(divisions => divisions >= MinDivisionsForPartLoads);
        var tooCoarse = affordable.Where(divisions => divisions < MinDivisionsForPartLoads);
        return fineEnough.Concat(tooCoarse.OrderDescending());
    }

    /// <summary>Says whether a grid is within the limit on work. The coarsest always counts as such.</summary>
    private bool IsAffordable(int divisions)
    {
        var hourlyRangeMwh = maxHourlyFallMwh + maxHourlyRiseMwh;
        var work = CapacityMwh * hourlyRangeMwh * divisions * divisions / maxHourlyFallMwh / maxHourlyFallMwh;
        return divisions == 1 || work <= MaxWorkPerHour;
    }

    /// <summary>A plain storage runs at full load or not at all, except to fill up or to run empty.</summary>
    private bool PartLoadsMatter()
    {
        var hasRenewablePlant = portfolio.Generators.Count > 0;
        var hasLimitedConnection = portfolio.Zones is not [{ MaxSellMw: null, MaxBuyMw: null }];
        var hasChangeCosts = portfolio.GetCommittedMachines().Any(machine => machine.Commitment.ChangeCost != 0);
        return hasRenewablePlant || hasLimitedConnection || hasChangeCosts;
    }

    private LevelGrid CreateGrid(double mwhPerLevel)
    {
        var levelsBelow = LevelGrid.CountWholeSteps(mwhBelowInitial, mwhPerLevel);
        var levelsAbove = LevelGrid.CountWholeSteps(mwhAboveInitial, mwhPerLevel);
        var levelsPumped = LevelGrid.CountWholeSteps(maxHourlyRiseMwh, mwhPerLevel);

        var capacityLoss = 1 - ((levelsBelow + levelsAbove) * mwhPerLevel / CapacityMwh);
        var pumpLoss = 1 - (levelsPumped * mwhPerLevel / maxHourlyRiseMwh);
        var turbineMinLoadLoss = MinLoadLoss(turbine.Commitment?.MinMw ?? 0, mwhPerLevel);
        var pumpMinLoadLoss = MinLoadLoss((pump.Commitment?.MinMw ?? 0) * storedPerPumpMwh, mwhPerLevel);
        double[] losses = [capacityLoss, pumpLoss, turbineMinLoadLoss, pumpMinLoadLoss];

        var levelCount = levelsBelow + levelsAbove + 1;
        return new LevelGrid(mwhPerLevel, storedPerPumpMwh, levelCount, InitialLevel: levelsBelow, losses.Max());
    }

    /// <summary>Returns how far the grid raises a minimum load, as a weighted share of the turbine's size.</summary>
    private double MinLoadLoss(double minHourlyMwh, double mwhPerLevel)
    {
        var levels = minHourlyMwh / mwhPerLevel;
        var levelsAdded = Math.Ceiling(levels - LevelGrid.Tolerance) - levels;
        return MinLoadWeight * levelsAdded * mwhPerLevel / maxHourlyFallMwh;
    }
}
