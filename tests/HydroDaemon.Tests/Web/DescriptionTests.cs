using System.Text.Json.Nodes;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Web;

/// <summary>Holds the OpenAPI and AsyncAPI documents to what the daemon takes and answers.</summary>
[Collection(nameof(PlanningDaemon))]
public class DescriptionTests(PlanningDaemon daemon)
{
    private readonly JsonNode openApi = JsonNode.Parse(Read("docs/openapi.json"))!;
    private readonly JsonObject channels = JsonNode.Parse(Read("docs/asyncapi.json"))!["channels"]!.AsObject();

    private JsonObject Paths => openApi["paths"]!.AsObject();

    // To renew a document, save what its route answers.
    [Theory]
    [InlineData("openapi.json")]
    [InlineData("asyncapi.json")]
    public async Task The_document_in_the_manual_is_the_one_that_is_served(string name) =>
        Assert.Equal(Read($"docs/{name}"), await daemon.Http.GetStringAsync($"/api/{name}"));

    [Fact]
    [Long]
    [Needs(Prerequisite.OpenApiValidator)]
    public async Task The_served_OpenAPI_document_is_valid()
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("openapi.json", await daemon.Http.GetStringAsync("/api/openapi.json"));

        var verdict = await Shell.RunAsync("openapi-spec-validator", path);

        Assert.Equal($"{path}: OK", verdict.Trim());
    }

    [Fact]
    public async Task Every_route_for_reading_answers_as_described()
    {
        foreach (var route in Paths.Where(path => path.Value!["get"] is not null).Select(path => path.Key))
        {
            using var answer = await daemon.Http.GetAsync(FillIn(route));

            answer.EnsureSuccessStatusCode();
            await AssertDescribedAsync(route, "get", answer);
        }
    }

    [Theory]
    [InlineData("/api/cases/{name}/what-if", "/api/cases/plant/what-if", "{}", 200)]
    [InlineData("/api/cases/{name}/what-if", "/api/cases/nowhere/what-if", "{}", 404)]
    [InlineData("/api/messages/inflow", "/api/messages/inflow", "{}", 400)]
    [InlineData("/api/refused/{number}/retry", "/api/refused/1/retry", "", 200)]
    [InlineData("/api/imports", "/api/imports?series=river&preview", "time,flow\n2025-01-01,3\n2025-01-02,4\n", 200)]
    [InlineData("/api/imports", "/api/imports", "", 400)]
    public async Task A_post_answers_as_described(string route, string path, string body, int status)
    {
        using var answer = await daemon.Http.PostAsync(path, new StringContent(body));

        Assert.Equal(status, (int)answer.StatusCode);
        await AssertDescribedAsync(route, "post", answer);
    }

    [Fact]
    public void The_manual_names_every_route()
    {
        var manual = Read("docs/messages.md");

        foreach (var (route, _) in Paths)
        {
            var lastFixedSegment = route.Split('/').Last(segment => !segment.StartsWith('{'));
            Assert.Contains(lastFixedSegment, manual);
        }
    }

    [Fact]
    public void The_routes_of_the_page_are_not_described() =>
        Assert.All(Paths, path => Assert.Matches("^/(api/|health/|metrics$)", path.Key));

    [Fact]
    public void Every_type_of_message_has_a_channel() =>
        Assert.Equal(
            MessageTypes.Inbound.Keys.Concat(MessageTypes.Outbound.Keys),
            channels.Select(channel => channel.Key)
        );

    [Fact]
    public void Recorded_messages_fit_the_AsyncAPI_document_and_incomplete_ones_do_not() =>
        Assert.All(ReadRecordedLines(), line =>
        {
            var type = (string)line["type"]!;
            var schema = channels[type]!["messages"]![type]!["payload"]!;
            var message = line["message"]!.AsObject();

            Assert.True(JsonSchemas.Fits(schema, message));
            message.Remove("id");
            Assert.False(JsonSchemas.Fits(schema, message));
        });

    [Fact]
    public void Each_type_of_message_fits_its_request_body_and_an_incomplete_one_does_not()
    {
        var recording = File.ReadLines(Project.File("tests/HydroDaemon.Tests/Releases/0.1.0/recording.jsonl"));

        Assert.All(recording.Select(line => JsonNode.Parse(line)!), line =>
        {
            var requestBody = Paths[$"/api/messages/{line["type"]}"]!["post"]!["requestBody"]!;
            var schema = requestBody["content"]!["application/json"]!["schema"]!;
            var message = line["message"]!.AsObject();

            Assert.True(JsonSchemas.FitsOpenApi(openApi, schema, message));
            message.Remove("id");
            Assert.False(JsonSchemas.FitsOpenApi(openApi, schema, message));
        });
    }

    private static string Read(string path) => File.ReadAllText(Project.File(path));

    private static IEnumerable<JsonNode> ReadRecordedLines()
    {
        var recordings = Directory.GetFiles(Project.File("tests/HydroDaemon.Tests/Commands/Recorded"), "*.jsonl");
        return recordings.SelectMany(File.ReadLines).Select(line => JsonNode.Parse(line)!);
    }

    private string FillIn(string route) =>
        route
            .Replace("{name}", "plant")
            .Replace("{id}", daemon.Bid.Id)
            .Replace("{revision}/{file}", "1/bid.xlsx")
            .Replace("{file}", "shop-cuts.yaml");

    private async Task AssertDescribedAsync(string route, string method, HttpResponseMessage answer)
    {
        var mediaType = answer.Content.Headers.ContentType!.MediaType!;
        var response = Paths[route]![method]!["responses"]![$"{(int)answer.StatusCode}"];
        var schema = response?["content"]?[mediaType]?["schema"];
        Assert.True(schema is not null, $"{route} does not describe {answer.StatusCode} as {mediaType}.");
        if (mediaType != "application/json")
        {
            return;
        }

        // An empty list would fit any schema of its items.
        var body = JsonNode.Parse(await answer.Content.ReadAsStringAsync())!;
        Assert.False(body is JsonArray { Count: 0 }, $"{route} lists nothing.");
        Assert.True(JsonSchemas.FitsOpenApi(openApi, schema, body), $"{route}: {body}");
    }
}
