namespace HydroDaemon.Service.Storage.Decisions;

/// <summary>A value that is withdrawn between two Unix seconds. Its names are a released format.</summary>
/// <param name="Value">Null stands for any value.</param>
internal sealed record WithdrawnValue(long Start, long End, double? Value = null);
