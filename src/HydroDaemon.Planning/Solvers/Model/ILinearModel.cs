namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>What the physics of a block is written against.</summary>
internal interface ILinearModel
{
    int AddRow(double lower, double upper);

    /// <param name="profit">What one unit earns, not discounted.</param>
    int AddColumn(double lower, double upper, double profit);

    /// <summary>Adds to a coefficient.</summary>
    void AddCoefficient(int row, int column, double coefficient);

    /// <summary>Adds to what one unit of a column earns.</summary>
    void AddProfit(int column, double profit);

    /// <summary>Says that one unit of a column is so much of an entry of the ledger.</summary>
    void RecordFlow(int column, int entry, double amount);
}
