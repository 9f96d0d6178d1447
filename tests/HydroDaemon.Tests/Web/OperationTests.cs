using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Tests.Commands;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Web.Api;
using Json.Schema;
using YamlDotNet.RepresentationModel;

namespace HydroDaemon.Tests.Web;

/// <summary>Holds the documents, rules and deployment files to the running code.</summary>
public class OperationTests
{
    [Fact]
    public async Task Documents_metrics_and_logs_are_true_of_a_running_daemon()
    {
        using var folder = new ScratchFolder();
        var path = Synthetic.Write(
            folder,
            Servers.Cluster.Quick + Synthetic.Reserve.Replace("stepMw: 1", "stepMw: 1, bid: {prepare: P40D}")
        );
        await using var daemon = await DaemonProcess.Start([path, "--data", folder.Path, "--log", "json"]);
        await daemon.Post("reservoir-level", RunTests.Level("held", 700));
        await daemon.Post("reservoir-level", "{}");
        await daemon.Post("reservoir-level", RunTests.Level("followed", 70));
        var plan = await daemon.Targets("plant", targets => Math.Abs(targets.Reservoirs[0].Level - 70) < 0.01);
        var bid = WireJson.Read<List<BidView>>(await daemon.Http.GetStringAsync("/api/cases/plant/bids"))[0];
        using var approval = await daemon.Post(
            "bid-approval",
            $$"""{"id": "ok", "case": "plant", "bidId": "{{bid.Id}}", "revision": 1, "by": "desk"}"""
        );
        Assert.Equal(
            "desk",
            WireJson
                .Read<BidView>(await daemon.Http.GetStringAsync($"/api/cases/plant/bids/{bid.Id}"))
                .Approvals.Single()
                .By
        );
        Assert.Contains(
            "ReserveBid_MarketDocument",
            await daemon.Http.GetStringAsync(bid.Revisions[0].Documents["bid-v7.4.xml"])
        );
        Assert.Equal(
            HttpStatusCode.NotFound,
            (await daemon.Http.GetAsync($"/api/cases/plant/bids/{bid.Id}/9/bid.csv")).StatusCode
        );
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await daemon.Http.GetAsync("/api/cases/plant/exports/shop-cuts.yaml?until=2020-01-01T00:00Z")).StatusCode
        );

        // To renew a document, save what its route answers.
        Assert.Equal(Read("docs/asyncapi.json"), await daemon.Http.GetStringAsync("/api/asyncapi.json"));
        Assert.Equal(Read("docs/openapi.json"), await daemon.Http.GetStringAsync("/api/openapi.json"));
        var openApi = JsonNode.Parse(Read("docs/openapi.json"))!;
        foreach (var (route, item) in openApi["paths"]!.AsObject().Where(route => route.Value!["get"] is not null))
        {
            var answer = await daemon.Http.GetStringAsync(
                route
                    .Replace("{name}", "plant")
                    .Replace("{id}", bid.Id)
                    .Replace("{revision}/{file}", "1/bid.xlsx")
                    .Replace("{file}", "shop-cuts.yaml")
            );
            Assert.Contains(route.Split('/').Last(part => !part.StartsWith('{')), Read("docs/messages.md"));
            if (item!["get"]!["responses"]!["200"]!["content"]?["application/json"]!["schema"] is { } schema)
            {
                var named = openApi["components"]!["schemas"]![
                    ((string)(schema["items"] ?? schema)["$ref"]!).Split('/')[^1]
                ]!;
                IEnumerable<JsonNode?> items = schema["items"] is null
                    ? [JsonNode.Parse(answer)]
                    : JsonNode.Parse(answer)!.AsArray();
                Assert.NotEmpty(items);
                Assert.All(items, one => Assert.True(Fits(named, one!), $"{route}: {one}"));
            }
        }

        var metrics = await daemon.Http.GetStringAsync("/metrics");
        Assert.All(
            Regex.Matches(Read("deploy/alerts.yaml") + Read("docs/operations.md"), @"\bhydrodaemon_[a-z_]+"),
            name => Assert.Contains($"\n{name.Value}", metrics)
        );
        Assert.Matches(@"hydrodaemon_messages_total\{[^}]*status=""held""[^}]*\} 1", metrics);

        await daemon.Logged($"{plan.PlanId}/offers");
        var events = daemon
            .Log.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonNode.Parse(line)!)
            .ToList();
        Assert.Contains(events, one => (string?)one["MessageId"] == "followed");
        Assert.Contains(events, one =>
            one["MessageIds"]?.ToJsonString().Contains("followed") == true && (string?)one["PlanId"] == plan.PlanId
        );
    }

    [Fact]
    public void Recorded_messages_fit_the_AsyncAPI_document_and_incomplete_ones_do_not()
    {
        var channels = JsonNode.Parse(Read("docs/asyncapi.json"))!["channels"]!.AsObject();
        Assert.Equal(
            MessageTypes.Inbound.Keys.Concat(MessageTypes.Outbound.Keys),
            channels.Select(channel => channel.Key)
        );
        var lines = Directory
            .GetFiles(Project.File("tests/HydroDaemon.Tests/Commands/Recorded"), "*.jsonl")
            .SelectMany(File.ReadLines);
        Assert.All(lines.Select(line => JsonNode.Parse(line)!), line =>
        {
            var (schema, message) = (
                channels[(string)line["type"]!]!["messages"]![(string)line["type"]!]!["payload"]!,
                line["message"]!.AsObject()
            );
            Assert.True(Fits(schema, message));
            message.Remove("id");
            Assert.False(Fits(schema, message));
        });
    }

    [Fact]
    public void The_runbook_has_every_alert_code_and_the_manual_every_setting()
    {
        var source = string.Concat(
            Directory.GetFiles(Project.File("src/HydroDaemon.Service/Alerts")).Select(File.ReadAllText)
        );
        var codes = Regex
            .Matches(source, @"""([a-z]+-[a-z]+|override)""")
            .Select(code => code.Groups[1].Value)
            .Distinct()
            .Order();
        Assert.Equal(
            codes,
            Regex
                .Matches(Read("docs/runbook.md"), @"^\| `([a-z-]+)`", RegexOptions.Multiline)
                .Select(row => row.Groups[1].Value)
                .Order()
        );
        Assert.All(Settings.Options, option => Assert.Contains($"`{option.Name}`", Read("docs/daemon.md")));
    }

    [Fact]
    public void The_deployment_files_use_real_settings_no_root_and_no_default_password()
    {
        string[] known =
        [
            .. Settings.Options.Select(option => option.Name[2..].Replace('-', '_').ToUpperInvariant()),
            "READ_TOKEN",
            "WRITE_TOKEN",
        ];
        var files = Read("docker-compose.yml") + Read("deploy/Dockerfile") + Read("deploy/hydrodaemon.service");
        Assert.All(Regex.Matches(files, @"HYDRODAEMON_([A-Z_]+?)(_FILE)?\b"), variable =>
            Assert.Contains(variable.Groups[1].Value, known)
        );
        Assert.All(Regex.Matches(Read("docker-compose.yml"), @"\$\{\w+(..)"), variable =>
            Assert.Equal(":?", variable.Groups[1].Value)
        );
        Assert.Matches(@"\nUSER \$APP_UID\n", Read("deploy/Dockerfile"));

        var compose = new YamlStream();
        compose.Load(new StringReader(Read("docker-compose.yml")));
        var services = ((YamlMappingNode)compose.Documents[0].RootNode["services"]).Children;
        Assert.Equal(
            ["hydrodaemon", "rabbitmq", "postgres"],
            services.Where(one => one.Value["healthcheck"]["test"] is not null).Select(one => $"{one.Key}")
        );
    }

    private static string Read(string path) => File.ReadAllText(Project.File(path));

    private static bool Fits(JsonNode schema, JsonNode value) =>
        JsonSchema.FromText(schema.ToJsonString()).Evaluate(JsonSerializer.SerializeToElement(value)).IsValid;
}
