using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Solvers.Model.Assets;

namespace HydroDaemon.Planning.Solvers.Model.Reserves;

/// <summary>
/// Makes one lake keep the water and the room for a full call of the reserve, for as many hours as each product must
/// be sustained. That must hold at both ends of one balance period.
/// </summary>
/// <remarks>
/// A call up takes water through the turbines. A call down leaves that water in their lakes, and makes the pumps lift
/// more from one lake to another. So, for the water that either call takes, and for the water that a call down brings:
/// <code>
/// start − taken ≥ 0,            end + shortfall − taken ≥ minimum level
/// start + brought ≤ capacity,   end + brought ≤ maximum level
/// </code>
/// The period may start outside its own limits, so at its start only the bottom and the dam count.
/// </remarks>
internal sealed class ReserveSustainModel(BlockModel block, LevelModel level)
{
    // Each term is the column of a share, and the water that a full call moves for each of its MW.
    private readonly List<Term> takenByCallUp = [];
    private readonly List<Term> takenByCallDown = [];
    private readonly List<Term> broughtByCallDown = [];

    /// <summary>Whether a machine can sustain a product. An intake has neither water nor room to back a call.</summary>
    public static bool CanSustain(Portfolio portfolio, PoolMachine machine, ReserveProduct product)
    {
        if (product.SustainHours == 0)
        {
            return true;
        }

        if (!machine.IsPump)
        {
            return !portfolio.Reservoirs[portfolio.Turbines[machine.Index].From].IsIntake;
        }

        // A pump answers a call up by using less, which needs no storage.
        if (product.DownFactor == 0)
        {
            return true;
        }

        var pump = portfolio.Pumps[machine.Index];
        var fillsIntake = portfolio.Reservoirs[pump.To.Reservoir].IsIntake;
        var drawsFromIntake = pump.From is { } source && portfolio.Reservoirs[source.Reservoir].IsIntake;
        return !fillsIntake && !drawsFromIntake;
    }

    public void Add(IEnumerable<ReserveShare> shares)
    {
        foreach (var share in shares.Where(share => share.Product.SustainHours > 0))
        {
            if (share.Machine.IsPump)
            {
                CollectPumpShare(share);
            }
            else
            {
                CollectTurbineShare(share);
            }
        }

        KeepWater(takenByCallUp);
        KeepWater(takenByCallDown);
        KeepRoom(broughtByCallDown);
    }

    /// <summary>The MWh of a full call up, for each MW of a product.</summary>
    private static double CallUpMwh(ReserveProduct product) => product.UpFactor * product.SustainHours;

    /// <summary>The MWh of a full call down, for each MW of a product.</summary>
    private static double CallDownMwh(ReserveProduct product) => product.DownFactor * product.SustainHours;

    private static bool MovesWater(List<Term> terms) => terms.Exists(term => term.Value > 0);

    private static List<Term> Negate(List<Term> terms) => terms.ConvertAll(term => (term.Column, -term.Value));

    private void CollectTurbineShare(ReserveShare share)
    {
        var turbine = block.Portfolio.Turbines[share.Machine.Index];
        if (turbine.From == level.Lake)
        {
            var unitsPerMwh = TurbineModel.UnitsPerMwh(block, share.Machine.Index);
            takenByCallUp.Add((share.Column, CallUpMwh(share.Product) * unitsPerMwh));
            broughtByCallDown.Add((share.Column, CallDownMwh(share.Product) * unitsPerMwh));
        }
    }

    private void CollectPumpShare(ReserveShare share)
    {
        var pump = block.Portfolio.Pumps[share.Machine.Index];
        if (pump.To.Reservoir == level.Lake)
        {
            broughtByCallDown.Add((share.Column, CallDownMwh(share.Product) * pump.To.UnitsPerMwh));
        }

        if (pump.From is { } source && source.Reservoir == level.Lake)
        {
            takenByCallDown.Add((share.Column, CallDownMwh(share.Product) * source.UnitsPerMwh));
        }
    }

    private void KeepWater(List<Term> taken)
    {
        if (!MovesWater(taken))
        {
            return;
        }

        var lessTaken = Negate(taken);
        block.Program.AddAtLeast([.. lessTaken, (level.StartColumn, 1)], 0);
        var endRow = block.Program.AddAtLeast([.. lessTaken, (level.EndColumn, 1)], level.MinLevel);
        if (level.GetShortfallColumn(block) is { } shortfall)
        {
            block.Program.AddCoefficient(endRow, shortfall, 1);
        }
    }

    private void KeepRoom(List<Term> brought)
    {
        if (!MovesWater(brought))
        {
            return;
        }

        var lake = block.Portfolio.Reservoirs[level.Lake];
        var highestMax = lake.MaxLevel.MaxValue ?? block.Problem.Graph.MaxValueOf(lake.MaxLevel);
        var capacity = Math.Max(highestMax, lake.InitialLevel);

        // Both rows are written with their signs turned: −brought − level ≥ −limit.
        var lessBrought = Negate(brought);
        block.Program.AddAtLeast([.. lessBrought, (level.StartColumn, -1)], -capacity);
        block.Program.AddAtLeast([.. lessBrought, (level.EndColumn, -1)], -level.Rule.Max);
    }
}
