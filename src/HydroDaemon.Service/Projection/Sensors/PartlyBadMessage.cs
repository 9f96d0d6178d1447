using HydroDaemon.Contracts;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Projection.Sensors;

/// <summary>A series message that counts without the values that its sender has marked as bad.</summary>
internal sealed record PartlyBadMessage(JournalEntry Entry, SeriesMessage Message, string Description);
