using System.Text.Json;
using HydroDaemon.Planning;

namespace HydroDaemon.Files.Formats;

/// <summary>Reads a recording: a file of JSON Lines with one message on each, in the order of arrival.</summary>
internal static class Recording
{
    /// <summary>Reads and checks all lines, so that an error is found before anything is replayed.</summary>
    public static List<RecordedMessage> Read(string path)
    {
        var messages = new List<RecordedMessage>();
        using var reader = new StringReader(TextFile.ReadExactly(path));
        for (var line = 1; reader.ReadLine() is { } text; line++)
        {
            if (string.IsNullOrWhiteSpace(text))
            {
                continue;
            }

            // Files that were joined may have a byte order mark at the start of each part.
            var message = ParseLine(text.TrimStart(TextFile.ByteOrderMark), path, line);
            if (messages.Count > 0 && message.Time < messages[^1].Time)
            {
                var time = WireJson.FormatTime(message.Time);
                var cause = $"{time} is earlier than the line before. A recording is in the order of arrival.";
                throw new InputException(path, line, cause);
            }

            messages.Add(message);
        }

        if (messages.Count == 0)
        {
            throw new InputException(path, 1, "the recording is empty.");
        }

        return messages;
    }

    private static RecordedMessage ParseLine(string text, string path, int line)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            return ReadMessage(document.RootElement, path, line);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException(
                path,
                line,
                """the line is not one JSON object of the form {"time": ..., "type": ..., "message": {...}}."""
            );
        }
    }

    private static RecordedMessage ReadMessage(JsonElement root, string path, int line)
    {
        var timeText = GetField(root, "time", path, line).ToString();
        if (WireJson.ParseTime(timeText) is not { } time)
        {
            var cause = $"'{timeText}' is not a time with an offset, such as 2024-03-31T22:00:00Z.";
            throw new InputException(path, line, cause);
        }

        var type = GetField(root, "type", path, line).ToString();
        var body = GetField(root, "message", path, line).GetRawText();
        return new RecordedMessage(time, type, body, line);
    }

    private static JsonElement GetField(JsonElement root, string name, string path, int line)
    {
        foreach (var field in root.EnumerateObject())
        {
            if (field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return field.Value;
            }
        }

        throw new InputException(path, line, $"'{name}' is missing. A line has time, type and message.");
    }
}
