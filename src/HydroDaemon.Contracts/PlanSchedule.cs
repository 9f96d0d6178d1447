namespace HydroDaemon.Contracts;

/// <summary>What a plan expects to make and to earn, and the prices at which its machines pay.</summary>
[MessageType("plan-schedule")]
public sealed record PlanSchedule : PlanPublication
{
    public required ProductionSchedule Schedule { get; init; }

    /// <summary>For each target time and machine.</summary>
    public required IReadOnlyList<BreakEvenPrice> BreakEvenPrices { get; init; }
}

/// <summary>Production and money by period. Days, stages and months overlap, so add up only one of them.</summary>
public sealed record ProductionSchedule
{
    /// <summary>The first 14 days. An explicit case has none.</summary>
    public required IReadOnlyList<PeriodFigures> Days { get; init; }

    public required IReadOnlyList<PeriodFigures> Stages { get; init; }

    /// <summary>The local months, as far as they lie in the horizon. An explicit case has none.</summary>
    public required IReadOnlyList<PeriodFigures> Months { get; init; }

    /// <summary>The whole horizon.</summary>
    public required PeriodFigures Total { get; init; }

    /// <summary>What the water that is left is worth at the horizon, not discounted.</summary>
    public required FigureSpread EndValue { get; init; }

    /// <summary>The discounted cash flows and end value.</summary>
    public required FigureSpread Profit { get; init; }
}

/// <summary>The mean of a figure over the scenarios, and its 10th and 90th percentile. Only means add up.</summary>
public sealed record FigureSpread
{
    public required double Mean { get; init; }

    public required double P10 { get; init; }

    public required double P90 { get; init; }
}

/// <summary>What the plant makes and earns in one period. Money is not discounted.</summary>
public sealed record PeriodFigures
{
    /// <summary>The stage's number from 0, if the period is a stage.</summary>
    public int? Stage { get; init; }

    /// <summary>Absent in an explicit case.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>Absent in an explicit case.</summary>
    public DateTimeOffset? End { get; init; }

    /// <summary>Of all turbines and generators.</summary>
    public required FigureSpread ProductionMwh { get; init; }

    public required FigureSpread PumpingMwh { get; init; }

    /// <summary>The output of all turbines and generators, at the market's prices.</summary>
    public required FigureSpread EnergyRevenue { get; init; }

    /// <summary>The pumps' power, at the market's prices.</summary>
    public required FigureSpread PumpingCost { get; init; }

    public required FigureSpread ReserveRevenue { get; init; }

    /// <summary>What contracts pay above the market's prices.</summary>
    public required FigureSpread ContractRevenue { get; init; }

    /// <summary>Running costs, fuel, starts, fees, losses on lines, and the power that the demand takes.</summary>
    public required FigureSpread OtherCosts { get; init; }

    /// <summary>The three revenues less the two costs.</summary>
    public required FigureSpread CashFlow { get; init; }

    public required IReadOnlyList<MachineFigures> Machines { get; init; }

    public required IReadOnlyList<ReservoirFigures> Reservoirs { get; init; }

    public required IReadOnlyList<ReserveFigures> Reserves { get; init; }
}

public sealed record MachineFigures
{
    public required string Name { get; init; }

    /// <summary><c>turbine</c>, <c>pump</c> or <c>generator</c>.</summary>
    public required string Kind { get; init; }

    /// <summary>What it makes or, if it is a pump, uses.</summary>
    public required FigureSpread Mwh { get; init; }

    /// <summary>Its energy at the market's prices. A pump's is negative where it pays for its power.</summary>
    public required FigureSpread Revenue { get; init; }
}

public sealed record ReservoirFigures
{
    public required string Name { get; init; }

    public required string Unit { get; init; }

    /// <summary>The water that passes the spillway, with any that must.</summary>
    public required FigureSpread Spill { get; init; }
}

public sealed record ReserveFigures
{
    public required string Product { get; init; }

    /// <summary>The pay for holding it, and for the energy that is called.</summary>
    public required FigureSpread Revenue { get; init; }
}

/// <summary>The price per MWh above which a turbine should run, or below which a pump should.</summary>
public sealed record BreakEvenPrice
{
    public required string Machine { get; init; }

    /// <summary><c>turbine</c> or <c>pump</c>.</summary>
    public required string Kind { get; init; }

    /// <summary>The stage in which the target lies, or at whose end.</summary>
    public required int Stage { get; init; }

    /// <summary>The time of the target. Absent in an explicit case.</summary>
    public DateTimeOffset? Time { get; init; }

    /// <summary>For a turbine, at its best point.</summary>
    public required double Price { get; init; }

    /// <summary>For a turbine whose last MW take more water, the price above which they pay too.</summary>
    public double? FullLoadPrice { get; init; }
}
