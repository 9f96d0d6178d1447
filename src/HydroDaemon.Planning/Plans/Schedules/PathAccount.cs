namespace HydroDaemon.Planning.Plans.Schedules;

/// <summary>A path account is what one path makes and earns in one period. Its money is not discounted.</summary>
/// <param name="Flows">The flow vector of the period.</param>
/// <param name="RevenueByProduct">What each reserve product earns, with its calls.</param>
internal sealed record PathAccount(double[] Flows, double[] RevenueByProduct)
{
    /// <summary>What the turbines and the generators make.</summary>
    public required double ProductionMwh { get; init; }

    public required double PumpingMwh { get; init; }

    /// <summary>What the turbines and the generators earn at the market's prices.</summary>
    public required double EnergyRevenue { get; init; }

    /// <summary>What the pumps' power costs at the market's prices.</summary>
    public required double PumpingCost { get; init; }

    /// <summary>What the contracts pay above the market's prices.</summary>
    public required double ContractRevenue { get; init; }

    /// <summary>The period's profit, without the end value of the water and without penalties.</summary>
    public required double CashFlow { get; init; }

    public double ReserveRevenue => RevenueByProduct.Sum();

    /// <summary>All else that the profit holds, such as running costs, fuel, fees, and power for the demand.</summary>
    public double OtherCosts => EnergyRevenue + ReserveRevenue + ContractRevenue - PumpingCost - CashFlow;
}
