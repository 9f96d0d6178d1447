using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Concessions;
using NodaTime;

namespace HydroDaemon.Service.Ingestion.LevelChecks;

/// <summary>Bounds how far each lake of a portfolio can rise and fall in some time.</summary>
/// <remarks>
/// In h hours, with all rates in content per hour:
/// <code>
/// fall = (turbines + pumps that draw from it + gates + spillway + slack)·h
/// rise = (turbines above + pumps that fill it + what passes the gates and spillways above + slack)·h
///        + record inflow·(h + 2·min(h, 24))
/// </code>
/// So a flood brings three times the season's record for a day, and the record itself for as long as it likes.
/// </remarks>
internal sealed class LakeReach
{
    // A turbine takes more water than its nominal need at a low head, and may be overloaded.
    private const double MachineLeeway = 1.25;

    private const double FloodFactor = 3;

    // Seepage, rain on the lake and side streams that the case leaves out, as a share of the capacity.
    private const double SlackSharePerHour = 0.01 / NodaConstants.HoursPerDay;

    // The model lets any amount through a gate without a maxFlow. A real one takes days to empty its lake.
    private const double HoursToEmptyByUnlimitedGate = 72;

    private readonly Portfolio portfolio;
    private readonly double[] fallRates;
    private readonly double[] wetRiseRates;
    private readonly double[] floodRiseRates;

    /// <param name="recordInflows">By reservoir, the season's highest inflow in its content per hour.</param>
    public LakeReach(Portfolio portfolio, double[] recordInflows)
    {
        this.portfolio = portfolio;
        fallRates = [.. Enumerable.Range(0, recordInflows.Length).Select(ComputeFallRate)];
        wetRiseRates = ComputeRiseRates(recordInflows);
        floodRiseRates = ComputeRiseRates([.. recordInflows.Select(record => FloodFactor * record)]);
    }

    public double GetMaxFall(int lake, double hours) => fallRates[lake] * hours;

    public double GetMaxRise(int lake, double hours)
    {
        var rise = floodRiseRates[lake] * Math.Min(hours, NodaConstants.HoursPerDay);
        return hours > NodaConstants.HoursPerDay
            ? rise + (wetRiseRates[lake] * (hours - NodaConstants.HoursPerDay))
            : rise;
    }

    // Nothing bounds a machine whose capacity follows a series.
    private static double GetRate(Parameter maxMw, double unitsPerMwh) =>
        MachineLeeway * unitsPerMwh * maxMw.MaxValue ?? double.PositiveInfinity;

    private double GetCapacity(int lake) => portfolio.Reservoirs[lake].MaxLevel.MaxValue ?? 0;

    private double? ToRate(Parameter? flow, int lake) =>
        flow?.MaxValue * portfolio.Reservoirs[lake].Unit.ContentPerFlowHour;

    private double GetTurbineRate(int lake) =>
        portfolio
            .Turbines.Where(turbine => turbine.From == lake)
            .Sum(turbine => GetRate(turbine.MaxMw, turbine.UnitsPerMwh));

    private double GetGateRate(Gate gate) =>
        ToRate(gate.MaxFlow, gate.From)
        ?? GetTurbineRate(gate.From) + (GetCapacity(gate.From) / HoursToEmptyByUnlimitedGate);

    // A crest only passes what would overfill the lake. An outlet of unknown size is taken to equal the turbines.
    private double GetSpillRate(int lake)
    {
        var reservoir = portfolio.Reservoirs[lake];
        var demanded = (ToRate(reservoir.MinSpill, lake) ?? 0) + (ToRate(reservoir.MinOutflow, lake) ?? 0);
        if (reservoir.Spillway == Spillway.Crest)
        {
            return demanded;
        }

        return ToRate(reservoir.MaxSpill, lake) ?? demanded + GetTurbineRate(lake);
    }

    private double ComputeFallRate(int lake)
    {
        var pumps = portfolio.Pumps.Where(pump => pump.From?.Reservoir == lake);
        var pumpRate = pumps.Sum(pump => GetRate(pump.MaxMw, pump.From!.Value.UnitsPerMwh));
        var gateRate = portfolio.Gates.Where(gate => gate.From == lake).Sum(GetGateRate);
        var slack = SlackSharePerHour * GetCapacity(lake);
        return GetTurbineRate(lake) + pumpRate + gateRate + GetSpillRate(lake) + slack;
    }

    // Each sweep carries the floods one step further down the valley, so as many as there are reservoirs are enough.
    private double[] ComputeRiseRates(double[] inflows)
    {
        var rates = new double[inflows.Length];
        for (var sweep = 0; sweep < rates.Length; sweep++)
        {
            for (var lake = 0; lake < rates.Length; lake++)
            {
                var slack = SlackSharePerHour * GetCapacity(lake);
                rates[lake] = inflows[lake] + GetMachineArrivals(lake) + GetBypassArrivals(lake, rates) + slack;
            }
        }

        return rates;
    }

    private double GetMachineArrivals(int lake)
    {
        var pumps = portfolio.Pumps.Where(pump => pump.To.Reservoir == lake);
        var rate = pumps.Sum(pump => GetRate(pump.MaxMw, pump.To.UnitsPerMwh));
        foreach (var turbine in portfolio.Turbines)
        {
            var arrivals = turbine.To.Where(arrival => arrival.Reservoir == lake);
            rate += arrivals.Sum(arrival => GetRate(turbine.MaxMw, arrival.UnitsPerMwh));
        }

        return rate;
    }

    /// <summary>A spillway or an unlimited gate passes all that reaches its reservoir, and draws it down besides.</summary>
    private double GetBypassArrivals(int lake, double[] riseRates)
    {
        var rate = 0.0;
        foreach (var (above, reservoir) in portfolio.Reservoirs.Index())
        {
            var gates = portfolio.Gates.Where(gate => gate.From == above && gate.To == lake).ToList();
            var spillsHere = reservoir.SpillTo == lake;
            if (!spillsHere && gates.Count == 0)
            {
                continue;
            }

            var passesFloods = spillsHere || gates.Exists(gate => gate.MaxFlow?.MaxValue is null);
            var drawdown = gates.Sum(GetGateRate) + (spillsHere ? GetSpillRate(above) : 0);
            var released = drawdown + (passesFloods ? riseRates[above] : 0);
            rate += released * reservoir.Unit.ConversionFactorTo(portfolio.Reservoirs[lake].Unit);
        }

        return rate;
    }
}
