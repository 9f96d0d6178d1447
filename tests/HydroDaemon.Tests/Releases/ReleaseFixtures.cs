using System.Data.Common;
using System.Text;
using System.Text.RegularExpressions;
using Dapper;
using HydroDaemon.Files.Imports;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Bidding;
using HydroDaemon.Tests.Daemon;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;
using Microsoft.Data.Sqlite;
using NodaTime;
using Npgsql;

namespace HydroDaemon.Tests.Releases;

/// <summary>What a user of one release has stored: a synthetic case with its files, a recording, and a database of each kind.</summary>
internal sealed class ReleaseFixtures(string version)
{
    public static readonly string Root = Project.File("tests/HydroDaemon.Tests/Releases");

    public string Folder { get; } = Path.Combine(Root, version);

    public string Case => Path.Combine(Folder, "plant.yaml");

    public string Recording => Path.Combine(Folder, "recording.jsonl");

    public string Surface => Path.Combine(Folder, "surface.txt");

    private string Sqlite => Path.Combine(Folder, "hydrodaemon.db.gz");

    private string Postgres => Path.Combine(Folder, "postgres.sql.gz");

    /// <summary>A copy of the database, which nothing has migrated yet, and the options that name it.</summary>
    public async Task<(DbConnection Connection, string[] Options)> Restore(
        string kind,
        ScratchFolder folder,
        PrivateServers servers
    )
    {
        if (kind == "sqlite")
        {
            File.WriteAllBytes(folder[SqliteDatabase.FileName], Compression.Open(File.ReadAllBytes(Sqlite)));
            return (
                new SqliteConnection($"Data Source={folder[SqliteDatabase.FileName]};Pooling=false"),
                ["--data", folder.Path]
            );
        }

        var url = (await servers.Postgres()).NewDatabase();
        var connection = new NpgsqlConnection(PostgresSettings.Parse(url).ConnectionString);
        connection.Execute(
            Encoding.UTF8.GetString(Compression.Open(File.ReadAllBytes(Postgres))) + "reset search_path"
        );
        return (connection, ["--postgres", url]);
    }

    public async Task Write(PrivateServers servers)
    {
        using var folder = new ScratchFolder();
        var url = (await servers.Postgres()).NewDatabase();
        var path = Synthetic.Write(
            folder,
            "# Synthetic, like its files.\n"
                + Synthetic.Plant.Replace("stages: 14", "stages: 4")
                + Synthetic.ReserveDearInNovember
        );
        using (var database = SqliteDatabase.Open(folder.Path, create: true))
        {
            Live(CaseFile.Load(path), database);
        }

        // A real daemon adds the tables of its timers.
        Assert.Equal(0, (await Project.Run("move", "--data", folder.Path, "--postgres", url)).Code);
        await using (var daemon = await DaemonProcess.Start([path, "--postgres", url, "--keep-days", "30000"]))
        {
            await daemon.Targets("plant", targets => targets.IssuedAt.Year > 2025);
            Assert.Equal(0, await daemon.Stop());
        }

        var dump = Regex
            .Replace(await PostgresServer.Dump(url), @"^(\\|--).*\n", "", RegexOptions.Multiline)
            .Replace($"'{Environment.MachineName}-", "'host-");
        Directory.CreateDirectory(Folder);
        File.WriteAllBytes(Postgres, Compression.From(Encoding.UTF8.GetBytes(dump)));
        File.WriteAllText(Recording, (await Project.Run("journal", "--data", folder.Path)).Output);
        File.WriteAllBytes(Sqlite, Compression.From(File.ReadAllBytes(folder[SqliteDatabase.FileName])));
        File.WriteAllLines(Surface, Releases.Surface.Lines());
        Array.ForEach(["plant.yaml", "spot.csv", "river.csv", "wind.csv"], name =>
            File.Copy(folder[name], Path.Combine(Folder, name))
        );
    }

    private static Instant At(string local) => Synthetic.At(local);

    /// <summary>The days around a gate closure, with every kind of entry.</summary>
    private static void Live(CaseFile file, Database database)
    {
        using var bench = new Bench(file, "2025-10-24T08:00", database);
        var (station, november) = (bench.Daemon.Station, $"'start':'{At("2025-11-01")}','end':'{At("2025-12-01")}'");
        const string Morning = "2025-10-24T09:00";
        bench.Level(Morning, 6, ",'id':'mistyped'");
        bench.Level(Morning, 60, ",'replaces':'mistyped'");
        bench.Level(Morning, 600, ",'id':'discarded'");
        bench.Send(Morning, "release", "'heldId':'discarded','discard':true,'by':'desk'");
        bench.Day(Morning, "river", "2025-10-23", 2.5);
        var values = $"'issuedAt':'{At(Morning)}','start':'{At("2025-10-25")}','resolution':'P1D','forecast':true";
        bench.Send(Morning, "market-price", $"{values},'series':'spot','unit':'EUR/MWh','values':[80,null,85]");
        bench.Send(Morning, "inflow", $"{values},'series':'river','unit':'m3/s','member':1,'values':[2,3]");
        bench.Send(Morning, "wind-feed-in", $"{values},'series':'wind','unit':'MW','values':[10,12]");
        bench.Send(
            Morning,
            "forward-curve",
            $"'series':'spot','unit':'EUR/MWh','issuedAt':'{At(Morning)}','products':[{{{november},'profile':'base','price':90}}]"
        );
        bench.Send(
            Morning,
            "outage",
            $"'case':'plant','machine':'unit','start':'{At("2025-12-08")}','end':'{At("2025-12-10")}','availableMw':60"
        );
        bench.Send(
            Morning,
            "override",
            $"'case':'plant','kind':'shift','reservoir':'lake','value':500,'reason':'trial','until':'{At("2025-11-01")}'"
        );
        station.Importer.Import(
            Encoding.UTF8.GetBytes("date,m3/s\n2025-10-20,3\n2025-10-21,2.8\n"),
            "gauge.csv",
            new ImportRequest("river", null, new())
        );

        bench.Send(
            "2025-10-24T21:00",
            "bid-approval",
            $"'case':'plant','bidId':'{BidRoutineTests.Id}','revision':1,'by':'desk'"
        );
        bench.Send(
            "2025-10-25T08:00",
            "reserve-result",
            $"'case':'plant','product':'secondary',{november},'mw':48,'price':300"
        );
        bench.Send("2025-10-25T09:00", "replan-request", "'case':'plant'");
        bench.Send("2025-10-25T09:00", "inflow", "'series':'unknown'");
        bench.Level("2025-10-25T09:00", 610, ",'id':'held'");
        bench.Until("2025-10-25T10:00");
    }
}
