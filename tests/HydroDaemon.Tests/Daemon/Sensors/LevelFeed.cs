using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Alerts;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Ingestion.LevelChecks;
using HydroDaemon.Service.Projection;
using NodaTime;

namespace HydroDaemon.Tests.Daemon.Sensors;

/// <summary>Takes messages through the daemon's checks into a projection, without a database and without plans.</summary>
/// <remarks>Times are minutes after the start.</remarks>
internal sealed class LevelFeed
{
    public const int Hour = 60;
    public const int Day = 24 * Hour;

    private readonly LevelScreening screening = new();
    private readonly Instant start;
    private Instant now;

    public LevelFeed(string caseText, string start = "2025-01-10")
    {
        var file = Synthetic.File(caseText);
        Case = file.Case;
        Projection = JournalProjection.FromCaseFile(file);
        this.start = Synthetic.At(start);
        now = this.start;
    }

    public Case Case { get; }

    public JournalProjection Projection { get; }

    public ReservoirLevel CreateLevel(int minute, double value) =>
        new()
        {
            Id = $"level-{Projection.Position + 1}",
            Case = Case.Name,
            Reservoir = "lake",
            Time = At(minute).ToDateTimeOffset(),
            Unit = "hm3",
            Value = value,
        };

    /// <summary>Sends a level, and tells whether it is held back.</summary>
    public bool Send(int minute, double value) => Send(minute, CreateLevel(minute, value));

    public bool Send(int minute, Message message)
    {
        now = Instant.Max(now, At(minute));
        var validated = new MessageValidator(Projection, now).Validate(message);
        var decoded = screening.Screen(Projection, [validated])[0];
        Projection.Apply(decoded.WithPosition(Projection.Position + 1));
        return decoded.Entry.Held is not null;
    }

    /// <summary>Sends the meter's value for the hour that ends at a minute.</summary>
    public void SendMeter(int minute, double mw)
    {
        var values = new SeriesValues
        {
            Id = $"meter-{minute}",
            Series = "meter",
            Start = At(minute - Hour).ToDateTimeOffset(),
            Resolution = "PT1H",
            Unit = "MW",
            Values = [mw],
        };
        Send(minute, values);
    }

    public bool IsStuck(LivePlan? plan = null) =>
        new SensorAlertConditions(Projection, Case, now).List(plan).Exists(alert => alert.Code == "level-stuck");

    private Instant At(int minute) => start + Duration.FromMinutes(minute);
}
