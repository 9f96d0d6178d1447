using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>Something that the daemon was told.</summary>
/// <param name="Body">JSON in one spelling, so that equal content is equal text.</param>
internal sealed record JournalEntry(Instant Time, string Type, string Id, string Body)
{
    /// <summary>Its place in the journal, or 0 if it has not been stored.</summary>
    public long Position { get; init; }

    /// <summary>The time zone in which the days of a series were counted when it arrived.</summary>
    public string? Zone { get; init; }

    /// <summary>Why it does not count until an operator releases it.</summary>
    public string? Held { get; init; }

    /// <summary>The id of the entry that it corrects, releases or withdraws.</summary>
    public string? Replaces { get; init; }

    /// <summary>For values of a series, the time from which no new plan uses them.</summary>
    public Instant? Expires { get; init; }
}
