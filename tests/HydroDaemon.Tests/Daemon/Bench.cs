using System.Text.Json;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon;

/// <summary>The daemon on a virtual clock and a real database, with all that it has published.</summary>
internal sealed class Bench : IDisposable
{
    private readonly bool ownsDatabase;
    private int sent;

    public Bench(string text, string start, Database? database = null)
        : this(File(text), start, database) { }

    public Bench(CaseFile file, string start, Database? database)
    {
        (Database, ownsDatabase) = (database ?? SqliteDatabase.CreateTemporary(), database is null);
        Daemon = Start(file, start);
    }

    public Database Database { get; }

    public VirtualDaemon Daemon { get; private set; }

    public List<Publication> Published { get; } = [];

    public List<ReservoirTargets> Targets => [.. Published.OfType<ReservoirTargets>()];

    public List<Alert> Alerts(string code) => [.. Published.OfType<Alert>().Where(alert => alert.Code == code)];

    public List<string> Reasons() =>
        Targets.ConvertAll(targets => Daemon.Station.Plans.Get(targets.Case, targets.Sequence)!.Reason);

    public void Restart(string text, string time)
    {
        Daemon.Dispose();
        Daemon = Start(File(text), time);
    }

    public Bench Until(string time)
    {
        Daemon.RunUntil(At(time));
        return this;
    }

    /// <param name="fields">JSON with single quotes and no braces. An id is added unless it has one.</param>
    public Receipt Send(string time, string type, string fields) =>
        Daemon.Send(
            new RecordedMessage(
                At(time),
                type,
                $"{{{(fields.Contains("'id'") ? "" : $"'id':'m{++sent}',")}{fields}}}".Replace('\'', '"')
            )
        );

    public Receipt Level(string time, double value, string more = "") =>
        Send(
            time,
            "reservoir-level",
            $"'case':'plant','reservoir':'lake','time':'{At(time)}','unit':'hm3','value':{value}{more}"
        );

    public Receipt Result(string time, string start, string end, double mw, double price) =>
        Send(
            time,
            "reserve-result",
            $"'case':'plant','product':'secondary','start':'{At(start)}','end':'{At(end)}','mw':{mw},'price':{price}"
        );

    public Receipt Day(string time, string series, string day, double value)
    {
        var unit = Daemon.Station.Follower.Catalogue.Cases[0].Live.FindSeries(series)!.Unit;
        return Send(
            time,
            "series-values",
            $"'series':'{series}','start':'{At(day)}','resolution':'P1D','unit':'{unit}','values':[{value}]"
        );
    }

    public void Dispose()
    {
        Daemon.Dispose();
        if (ownsDatabase)
        {
            Database.Dispose();
        }
    }

    private VirtualDaemon Start(CaseFile file, string time) =>
        new(Database, [file], At(time), new SolveOptions(), Serilog.Core.Logger.None, message =>
            Published.Add(
                (Publication)
                    JsonSerializer.Deserialize(message.Message, MessageTypes.Outbound[message.Type], WireJson.Options)!
            )
        );
}
