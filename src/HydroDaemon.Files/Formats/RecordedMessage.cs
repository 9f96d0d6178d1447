using System.Text;
using NodaTime;

namespace HydroDaemon.Files.Formats;

/// <summary>One line of a <see cref="Recording"/>.</summary>
/// <param name="Time">When the message arrived.</param>
/// <param name="Message">Its JSON, as it was recorded.</param>
/// <param name="Line">Where it is in the file that it was read from.</param>
internal sealed record RecordedMessage(Instant Time, string Type, string Message, int Line = 0)
{
    public string ToLine() =>
        $$"""{"time":"{{WireJson.FormatTime(Time)}}","type":{{WireJson.Write(Type)}},"message":{{Message}}}""";

    public byte[] GetBodyBytes() => Encoding.UTF8.GetBytes(Message);
}
