namespace HydroDaemon.Planning.Valuation;

/// <summary>Adds up what a plant earns, spends, generates and consumes over the hours of one path.</summary>
internal sealed class CashFlows
{
    /// <summary>The revenue from power that is sold on the spot market.</summary>
    public double Spot { get; set; }

    /// <summary>The revenue from holding reserve.</summary>
    public double Reserve { get; set; }

    /// <summary>What the support scheme pays for the renewable plant's power, beyond the spot price.</summary>
    public double Support { get; set; }

    /// <summary>The cost of power that is bought, grid fees, fuel, running, starts and changes of load.</summary>
    public double Expenses { get; set; }

    public double TurbineMwh { get; set; }

    public double PumpMwh { get; set; }

    public double RenewableMwh { get; set; }

    public double Return => Spot + Reserve + Support - Expenses;
}
