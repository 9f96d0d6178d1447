using HydroDaemon.Contracts;

namespace HydroDaemon.Service.Projection;

/// <summary>A level, an auction result, an outage or an override, with its position in the journal.</summary>
internal readonly record struct Fact(long Position, CorrectableMessage Message);
