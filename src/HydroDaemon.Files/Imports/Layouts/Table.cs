namespace HydroDaemon.Files.Imports.Layouts;

/// <summary>A sheet that holds one table, with all that is known about how to read it.</summary>
internal sealed record Table(Sheet Sheet, TableLayout Layout, Publisher Publisher)
{
    /// <summary>Times that a message shows to someone whose own were not understood.</summary>
    public const string TimeExamples = "2024-03-31T22:00:00Z or 2024-03-31";

    /// <summary>Returns the time in a line as it is written. This reads the sheet from its top.</summary>
    public string ReadTimeText(int line)
    {
        using var row = Sheet.Open();
        while (row.MoveNext())
        {
            if (row.Line >= line)
            {
                break;
            }
        }

        return Layout.Time.GetStartText(row);
    }
}
