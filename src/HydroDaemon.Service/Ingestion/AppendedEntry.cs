using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Ingestion;

/// <summary>What the journal did with an entry.</summary>
/// <param name="Decoded">The entry as it reached the journal. A level may have been marked as held on the way.</param>
internal sealed record AppendedEntry(AppendStatus Status, DecodedEntry Decoded);
