using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace HydroDaemon.Tests.Web;

/// <summary>Holds what the manual and the alert rules say of metrics and logs to a running daemon.</summary>
[Collection(nameof(PlanningDaemon))]
public class MonitoringTests(PlanningDaemon daemon)
{
    [Theory]
    [InlineData("deploy/alerts.yaml")]
    [InlineData("docs/operations.md")]
    public async Task Every_metric_that_a_file_names_is_served(string path)
    {
        var names = Regex.Matches(File.ReadAllText(Project.File(path)), @"\bhydrodaemon_[a-z_]+");

        var metrics = await daemon.Http.GetStringAsync("/metrics");

        Assert.NotEmpty(names);
        Assert.All(names, name => Assert.Contains($"\n{name.Value}", metrics));
    }

    [Fact]
    public async Task Messages_are_counted_by_their_status()
    {
        var metrics = await daemon.Http.GetStringAsync("/metrics");

        Assert.Matches(@"hydrodaemon_messages_total\{[^}]*status=""held""[^}]*\} 1", metrics);
    }

    [Fact]
    public async Task The_log_leads_from_a_message_to_the_plan_that_followed_it()
    {
        var planId = daemon.Targets.PlanId;
        await daemon.Process.WaitForLogAsync($"{planId}/offers");

        var lines = daemon.Process.Log.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var events = lines.Select(line => JsonNode.Parse(line)!).ToList();
        var eventsOfPlan = events.Where(logEvent => (string?)logEvent["PlanId"] == planId);

        Assert.Contains(events, logEvent => (string?)logEvent["MessageId"] == PlanningDaemon.FollowedMessageId);
        Assert.Contains(eventsOfPlan, logEvent =>
            $"{logEvent["MessageIds"]}".Contains(PlanningDaemon.FollowedMessageId)
        );
    }
}
