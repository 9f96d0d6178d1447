namespace HydroDaemon.Service.Storage;

/// <summary>
/// The body of a journal entry that adds the values of a file to a series, over what the series had for those times.
/// Its names are a released format.
/// </summary>
/// <param name="Digest">The key of its values in the <see cref="HistoryStore"/>.</param>
internal sealed record ImportEntry(string Series, string Unit, string Digest, bool Forecast)
{
    public const string Type = "import";
}
