using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Valuation.Dispatch;

namespace HydroDaemon.Planning.Valuation;

/// <summary>
/// A storage without inflow and a renewable plant behind one grid connection, either of which may be missing.
/// The storage lies on a <see cref="LevelGrid"/>, so there is a finite list of what it can do in an hour.
/// </summary>
internal sealed class StoragePlant
{
    /// <summary>The index of the action in which both machines are off.</summary>
    public const int RestAction = 0;

    private readonly LevelGrid grid;

    /// <param name="portfolio">A portfolio of the shape that <see cref="StrategyRequirements"/> asks for.</param>
    public StoragePlant(Portfolio portfolio)
    {
        Portfolio = portfolio;
        Turbine = portfolio.Turbines.SingleOrDefault();
        Pump = portfolio.Pumps.SingleOrDefault();
        grid = portfolio.Reservoirs.Count == 1 ? new LevelGridChooser(portfolio).Choose() : LevelGrid.NoStorage;

        TurbineLoads = grid.ListTurbineLoads(Turbine);
        PumpLoads = grid.ListPumpLoads(Pump);
        Actions = ListActions();
        HasSwitchingCosts = portfolio.GetCommittedMachines().Any(machine => CostsToSwitch(machine.Commitment));
        ReserveOptions = new ReserveOptionBuilder(portfolio, grid, Actions).Build();
    }

    public Portfolio Portfolio { get; }

    public Turbine? Turbine { get; }

    public Pump? Pump { get; }

    /// <summary>The number of levels of the grid. It is 1 without a storage.</summary>
    public int LevelCount => grid.LevelCount;

    /// <summary>The level of the grid at the start, below which the horizon must not end.</summary>
    public int InitialLevel => grid.InitialLevel;

    /// <summary>The largest share of a limit of the plant that is lost by rounding it to the grid.</summary>
    public double GridLoss => grid.Loss;

    /// <summary>The loads at which the turbine can run, in rising order. The first is off.</summary>
    public LoadStep[] TurbineLoads { get; }

    /// <summary>The loads at which the pump can run, in rising order. The first is off.</summary>
    public LoadStep[] PumpLoads { get; }

    /// <summary>Every pair of a turbine load and a pump load that can run together.</summary>
    public DispatchAction[] Actions { get; }

    /// <summary>Every combination of reserve that the plant can hold, beginning with none.</summary>
    public ReserveOption[] ReserveOptions { get; }

    /// <summary>The option that holds no reserve, and so allows every action.</summary>
    public ReserveOption NoReserve => ReserveOptions[0];

    /// <summary>Whether starts or changes of load cost money, which makes the last loads part of the state.</summary>
    public bool HasSwitchingCosts { get; }

    /// <summary>Returns the cost of going from one of the <see cref="TurbineLoads"/> to another, by index.</summary>
    public double TurbineSwitchingCost(int from, int to) =>
        SwitchingCost(Turbine!.Commitment, TurbineLoads[from].Mw, TurbineLoads[to].Mw);

    /// <summary>Returns the cost of going from one of the <see cref="PumpLoads"/> to another, by index.</summary>
    public double PumpSwitchingCost(int from, int to) =>
        SwitchingCost(Pump!.Commitment, PumpLoads[from].Mw, PumpLoads[to].Mw);

    private static bool CostsToSwitch(UnitCommitment commitment) =>
        commitment.ChangeCost + commitment.StartCosts[0].Cost > 0;

    private static double SwitchingCost(UnitCommitment? commitment, double fromMw, double toMw)
    {
        if (commitment is null)
        {
            return 0;
        }

        var startCost = fromMw == 0 && toMw > 0 ? commitment.StartCosts[0].Cost : 0;
        return (commitment.ChangeCost * Math.Abs(toMw - fromMw)) + startCost;
    }

    private DispatchAction[] ListActions()
    {
        var isReversible = Pump?.ReversibleTurbine is not null;
        var actions = new List<DispatchAction>();
        foreach (var (turbineIndex, turbineLoad) in TurbineLoads.Index())
        {
            foreach (var (pumpIndex, pumpLoad) in PumpLoads.Index())
            {
                var levelChange = pumpLoad.Levels - turbineLoad.Levels;
                var action = new DispatchAction(turbineIndex, pumpIndex, levelChange, turbineLoad.Mw, pumpLoad.Mw);

                // A reversible unit is one machine, and cannot run both ways at once.
                var runsBothWays = action.IsGenerating && action.IsPumping;
                if (!isReversible || !runsBothWays)
                {
                    actions.Add(action);
                }
            }
        }

        return [.. actions];
    }
}
