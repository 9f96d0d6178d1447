using System.Text;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Rigs;
using Microsoft.Extensions.DependencyInjection;

namespace HydroDaemon.Tests.Commands;

/// <summary>
/// The data folder that a daemon leaves behind after the recorded messages. Tests share it and only read it.
/// </summary>
public sealed class RecordedDatabase : IAsyncLifetime
{
    private const string RecordedFolder = "tests/HydroDaemon.Tests/Commands/Recorded";

    private readonly ScratchFolder folder = new();
    private readonly StringBuilder published = new();

    public string CasePath { get; } = Project.File($"{RecordedFolder}/synthetic.yaml");

    public string DataFolder => folder.Path;

    /// <summary>What the daemon published, as the lines of a recording.</summary>
    public string Published => published.ToString();

    public async ValueTask InitializeAsync()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var messages = Recording.Read(Project.File($"{RecordedFolder}/synthetic.jsonl"));
        using var database = SqliteDatabase.Open(DataFolder, create: true);
        await using var services = new ServiceCollection()
            .AddDaemon()
            .AddVirtualTime(messages[0].Time)
            .AddSingleton<Database>(database)
            .BuildServiceProvider();

        var daemon = services.GetRequiredService<VirtualDaemon>();
        daemon.Published += message => published.Append(message.ToLine()).Append('\n');
        await daemon.InstallAsync([CaseFile.Load(CasePath)], cancellation);
        foreach (var message in messages)
        {
            await daemon.SendAsync(message, cancellation);
        }

        await daemon.SettleAsync(cancellation);
    }

    public ValueTask DisposeAsync()
    {
        folder.Dispose();
        return ValueTask.CompletedTask;
    }
}
