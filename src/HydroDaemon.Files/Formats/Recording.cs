using System.Text;
using System.Text.Json;
using HydroDaemon.Planning;
using NodaTime;

namespace HydroDaemon.Files.Formats;

/// <param name="Message">Its JSON, as it was recorded.</param>
internal sealed record RecordedMessage(Instant Time, string Type, string Message, int Line = 0)
{
    public string ToLine() =>
        $$"""{"time":"{{WireJson.FormatTime(Time)}}","type":{{WireJson.Write(Type)}},"message":{{Message}}}""";

    public byte[] GetBodyBytes() => Encoding.UTF8.GetBytes(Message);
}

/// <summary>JSON Lines of messages, in the order of arrival.</summary>
internal static class Recording
{
    /// <summary>Reads and checks all lines, so that a mistake is found before anything is replayed.</summary>
    public static List<RecordedMessage> Read(string path)
    {
        var lines = new List<RecordedMessage>();
        using var reader = new StringReader(TextFile.ReadExactly(path));
        for (var number = 1; reader.ReadLine() is { } text; number++)
        {
            if (string.IsNullOrWhiteSpace(text))
            {
                continue;
            }

            lines.Add(Parse(text.TrimStart('\uFEFF'), path, number));
            if (lines is [.., var before, var line] && line.Time < before.Time)
            {
                throw new InputException(
                    path,
                    number,
                    $"{WireJson.FormatTime(line.Time)} is earlier than the line before. A recording is in the order of arrival."
                );
            }
        }

        return lines.Count > 0 ? lines : throw new InputException(path, 1, "the recording is empty.");
    }

    private static RecordedMessage Parse(string text, string path, int number)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            var fields = document.RootElement.EnumerateObject().ToList();
            var time = WireJson.ParseTime(Field("time").ToString())
                ?? throw new InputException(
                    path,
                    number,
                    $"'{Field("time")}' is not a time with an offset, such as 2024-03-31T22:00:00Z."
                );
            return new RecordedMessage(time, Field("type").ToString(), Field("message").GetRawText(), number);

            JsonElement Field(string name) =>
                fields.FindIndex(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                    is var index
                        and >= 0
                    ? fields[index].Value
                    : throw new InputException(
                        path,
                        number,
                        $"'{name}' is missing. A line has time, type and message."
                    );
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException(
                path,
                number,
                """the line is not one JSON object of the form {"time": ..., "type": ..., "message": {...}}."""
            );
        }
    }
}
