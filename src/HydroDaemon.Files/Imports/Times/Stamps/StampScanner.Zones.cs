namespace HydroDaemon.Files.Imports.Times.Stamps;

// The rule "zone" of the grammar.
internal ref partial struct StampScanner
{
    // No place on earth is further from UTC.
    private const int MaxOffsetHours = 14;

    // The length of "-05:00".
    private const int MaxOffsetLength = 6;

    private static readonly ZoneAbbreviations[] KnownZones =
    [
        new(Winter: "CET", Summer: "CEST", ZoneId: "CET"),
        new(Winter: "MEZ", Summer: "MESZ", ZoneId: "CET"),
        new(Winter: "EET", Summer: "EEST", ZoneId: "Europe/Helsinki"),
        new(Winter: "WET", Summer: "WEST", ZoneId: "Europe/Lisbon"),
    ];

    /// <summary>The id of the time zone that the words of a heading such as "MTU (CET/CEST)" name.</summary>
    public static string? FindZoneId(string[] words)
    {
        foreach (var zone in KnownZones)
        {
            if (
                words.Contains(zone.Winter, StringComparer.OrdinalIgnoreCase)
                || words.Contains(zone.Summer, StringComparer.OrdinalIgnoreCase)
            )
            {
                return zone.ZoneId;
            }
        }

        return null;
    }

    /// <summary>Reads the zone, if one follows, and applies it to the time before it.</summary>
    /// <param name="minusStartsOffset">Whether a closing "-05:00" is an offset, and not the end of a range.</param>
    private Moment ReadZone(long localSeconds, bool minusStartsOffset)
    {
        // The two most common endings take a short cut.
        if (cursor.Rest.IsEmpty)
        {
            return new Moment(localSeconds);
        }

        if (cursor.Rest is ['Z'])
        {
            cursor.Advance(1);
            return new Moment(localSeconds, IsAbsolute: true);
        }

        var isBracketed = cursor.TrySkip('(');
        var moment = ReadZoneWithoutBrackets(localSeconds, minusStartsOffset);
        if (isBracketed)
        {
            cursor.TrySkip(')');
        }

        return moment;
    }

    private Moment ReadZoneWithoutBrackets(long localSeconds, bool minusStartsOffset)
    {
        var namesUtc = cursor.TrySkip('Z') || cursor.TrySkip("UTC") || cursor.TrySkip("GMT");
        if (IsBeforeOffset(namesUtc, minusStartsOffset))
        {
            return new Moment(localSeconds - ReadOffset(), IsAbsolute: true);
        }

        if (namesUtc)
        {
            return new Moment(localSeconds, IsAbsolute: true);
        }

        return new Moment(localSeconds, IsAbsolute: false, ReadAbbreviation());
    }

    /// <summary>Whether an offset from UTC follows. A minus may also lead to the end of a range.</summary>
    private readonly bool IsBeforeOffset(bool isAfterUtc, bool minusStartsOffset)
    {
        // A plus is always an offset, and so is a closing "-0500".
        var rest = cursor.Rest;
        if (rest.TrimStart() is ['+', ..] or ['-', _, _, _, _])
        {
            return true;
        }

        if (rest is not ['-', >= '0' and <= '9', ..])
        {
            return false;
        }

        return isAfterUtc || (minusStartsOffset && rest.Length <= MaxOffsetLength);
    }

    /// <summary>Reads "+1", "+01:00" or "-0500" as the seconds by which the clock is ahead of UTC.</summary>
    private int ReadOffset()
    {
        cursor.SkipSpaces();
        var sign = cursor.Rest[0] == '-' ? -1 : 1;
        cursor.Advance(1);

        var hours = cursor.ReadDigits(2);
        cursor.TrySkip(':');
        var minutes = cursor.ReadDigits(2);
        hasImpossibleValue |= hours.Length == 0 || hours.Value > MaxOffsetHours || minutes.Value > 59;
        return sign * ((hours.Value * Seconds.PerHour) + (minutes.Value * Seconds.PerMinute));
    }

    /// <summary>
    /// Reads an abbreviation such as CEST, notes its zone, and returns what it says of a doubled hour.
    /// </summary>
    /// <remarks>It gives no fixed offset, because many publishers write CET in summer too.</remarks>
    private Fold ReadAbbreviation()
    {
        var fold = Fold.Unknown;
        foreach (var zone in KnownZones)
        {
            var isSummer = cursor.TrySkip(zone.Summer);
            if (!isSummer && !cursor.TrySkip(zone.Winter))
            {
                continue;
            }

            stamp.ZoneId = zone.ZoneId;
            fold = isSummer ? Fold.First : Fold.Second;
            if (cursor.TrySkip('/') && cursor.TrySkip(zone.Summer))
            {
                // "CET/CEST" names the zone, but not the season.
                fold = Fold.Unknown;
            }
        }

        return fold;
    }

    private sealed record ZoneAbbreviations(string Winter, string Summer, string ZoneId);
}
