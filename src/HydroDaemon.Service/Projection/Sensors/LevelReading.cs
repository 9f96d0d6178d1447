using HydroDaemon.Contracts;
using HydroDaemon.Service.Messaging;
using NodaTime;

namespace HydroDaemon.Service.Projection.Sensors;

/// <summary>A level as its sensor gave it, with its position in the journal.</summary>
/// <param name="IsReleased">Whether an operator has vouched for it.</param>
internal sealed record LevelReading(ReservoirLevel Message, long Position = 0, bool IsReleased = false)
{
    public Instant Time { get; } = Message.Time.ToInstant();

    public bool HasSameValueAs(LevelReading other) =>
        Message.Value == other.Message.Value && Message.Unit == other.Message.Unit;
}
