using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Storage;
using NodaTime;
using Serilog;

namespace HydroDaemon.Service.Hosting;

/// <summary>The daemon on a clock that jumps from one message or timer to the next. Solving takes no time on it.</summary>
internal sealed class VirtualDaemon : IClock, IDisposable
{
    private readonly SortedDictionary<string, Instant> timers = new(StringComparer.Ordinal);
    private readonly Action<RecordedMessage> publish;
    private readonly CancellationToken cancellation;
    private readonly Lock guard = new();

    /// <summary>History files supply only what was known at the start.</summary>
    public VirtualDaemon(
        Database database,
        IReadOnlyList<CaseFile> cases,
        Instant start,
        SolveOptions options,
        ILogger log,
        Action<RecordedMessage> publish
    )
    {
        (Now, this.publish, cancellation) = (start, publish, options.Cancellation);
        Station = new Station(database, this, options, log);
        Station.Installer.Install(
            [
                .. cases.Select(file =>
                    file with
                    {
                        Histories = file.Histories.ToDictionary(
                            history => history.Key,
                            history =>
                                KnownSeries.HistoryKnownAt(
                                    history.Value,
                                    file.Case.Live.FindSeries(history.Key)!,
                                    file.Case.Live.TimeZone,
                                    start
                                )
                        ),
                    }
                ),
            ],
            retire: _ => true
        );
    }

    public Station Station { get; }

    // The page reads it from other threads.
    private Instant Now
    {
        get
        {
            lock (guard)
            {
                return field;
            }
        }
        set
        {
            lock (guard)
            {
                field = value;
            }
        }
    }

    public Instant GetCurrentInstant() => Now;

    /// <summary>Fires the timers before the message's time, and delivers it. A timer for the same instant comes after it.</summary>
    public Receipt Send(RecordedMessage message)
    {
        RunUntil(message.Time - Duration.Epsilon);
        Now = message.Time;
        return Station.Intake.Take(message.Type, message.GetBodyBytes()).GetAwaiter().GetResult();
    }

    public void RunUntil(Instant time)
    {
        if (time < Now)
        {
            return;
        }

        foreach (var (name, wait) in Station.Follower.TakeNews())
        {
            timers[name] = Instant.Min(Now + wait, timers.GetValueOrDefault(name, Instant.MaxValue));
        }

        while (timers.Count > 0 && timers.MinBy(timer => timer.Value) is var (name, due) && due <= time)
        {
            cancellation.ThrowIfCancellationRequested();
            Now = Instant.Max(Now, due);
            timers[name] = Station.Keeper.Tend(name, cancellation) ?? Instant.MaxValue;
            Station.Outbox.Drain(
                message => publish(new RecordedMessage(message.Time, message.Type, message.Body)),
                Now
            );
        }

        Now = time;
    }

    /// <summary>Runs on until the last messages have had their effect.</summary>
    public void Settle() =>
        RunUntil(Now + Station.Follower.Catalogue.Cases.Max(planningCase => planningCase.Live.Replan.QuietPeriod));

    public void Dispose() => Station.Dispose();
}
