namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Says that each unit of a column adds an amount to an entry of the flow vector.</summary>
internal readonly record struct FlowRecord(int Column, int Entry, double Amount);
