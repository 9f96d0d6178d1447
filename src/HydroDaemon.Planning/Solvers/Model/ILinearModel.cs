namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>
/// Receives the rows and columns of a linear program. The physics of a block is written once against this, and each
/// solver stores it in the form that suits it.
/// </summary>
internal interface ILinearModel
{
    /// <summary>Adds a row without terms, whose sum must lie between two bounds, and returns its index.</summary>
    int AddRow(double lower, double upper);

    /// <summary>Adds a column that lies between two bounds, and returns its index.</summary>
    /// <param name="profit">What one unit of it earns, not discounted.</param>
    int AddColumn(double lower, double upper, double profit);

    /// <summary>Adds to the coefficient of a column in a row.</summary>
    void AddCoefficient(int row, int column, double coefficient);

    /// <summary>Adds to what one unit of a column earns.</summary>
    void AddProfit(int column, double profit);

    /// <summary>Notes that each unit of a column adds an amount to an entry of the flow vector.</summary>
    void RecordFlow(int column, int entry, double amount);
}
