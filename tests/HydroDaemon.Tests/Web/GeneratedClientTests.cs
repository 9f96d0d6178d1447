using System.Text.Json.Nodes;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Web;

public class GeneratedClientTests
{
    private const string ClientProject = "tests/HydroDaemon.GeneratedClient/HydroDaemon.GeneratedClient.csproj";

    [Fact]
    [Long]
    public async Task A_client_generated_from_the_OpenAPI_document_drives_the_daemon()
    {
        using var folder = new ScratchFolder();
        await using var daemon = await DaemonProcess.StartAsync([
            PlanningDaemon.WriteCase(folder),
            "--data",
            folder.Path,
        ]);
        var documentPath = folder.Write("openapi.json", await daemon.Http.GetStringAsync("/api/openapi.json"));
        var client = await BuildClientAsync(documentPath, folder["client"]);

        var seen = JsonNode.Parse(await Shell.RunAsync("dotnet", client, $"{daemon.Http.BaseAddress}"))!;

        // The client sends a level of 70 hm³, asks about 20 hm³, and then makes three mistakes.
        Assert.Equal("Accepted", (string?)seen["PriceVerdict"]);
        Assert.Equal("Accepted", (string?)seen["LevelVerdict"]);
        Assert.Equal(70, (double)seen["PlannedLevel"]!, tolerance: 0.01);
        Assert.Equal(20, (double)seen["WhatIfLevel"]!, tolerance: 0.01);
        Assert.True((double)seen["WhatIfProfitChange"]! < 0);
        Assert.Equal("409 Conflict", (string?)seen["ReusedId"]);
        Assert.Equal("400 'levels.lake' must be a number from 0 to 100, but is 200.", (string?)seen["OverfullLake"]);
        Assert.StartsWith("404 there is no case 'plnt'.", (string?)seen["UnknownCase"]);
    }

    /// <summary>Generates and builds the client outside the checkout, and gives the path of its assembly.</summary>
    private static async Task<string> BuildClientAsync(string documentPath, string buildFolder)
    {
        await Shell.RunAsync(
            "dotnet",
            "build",
            Project.File(ClientProject),
            "--disable-build-servers",
            "--artifacts-path",
            buildFolder,
            $"-p:OpenApiDocument={documentPath}"
        );
        return Path.Combine(buildFolder, "bin/HydroDaemon.GeneratedClient/debug/HydroDaemon.GeneratedClient.dll");
    }
}
