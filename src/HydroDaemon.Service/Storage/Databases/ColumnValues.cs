namespace HydroDaemon.Service.Storage.Databases;

/// <summary>The values of one column, for each of the rows to insert.</summary>
/// <param name="Values">A typed array, from which Npgsql infers the column's type.</param>
internal sealed record ColumnValues(string Name, Array Values);
