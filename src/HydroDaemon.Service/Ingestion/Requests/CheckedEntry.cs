using HydroDaemon.Service.Projection;

namespace HydroDaemon.Service.Ingestion.Requests;

/// <summary>An entry that is fit for the journal.</summary>
/// <param name="Note">What its sender should know, where it will not do all that it seems to.</param>
internal sealed record CheckedEntry(DecodedEntry Decoded, string? Note = null);
