using System.Collections.Concurrent;
using System.Diagnostics;

namespace HydroDaemon.Service.Telemetry;

/// <summary>The spans that follow a message to the plan that it sets off, and that plan to its publication.</summary>
/// <remarks>
/// The journal and the outbox lie between the three spans, so no call connects them. Instead each span is remembered
/// under the ids of its messages. That memory belongs to one process: where another instance takes the next step, a new
/// trace starts, and the ids in the tags join the two. Without a listener no span is made and nothing is remembered.
/// </remarks>
internal sealed class DaemonTracing : IDisposable
{
    public const string SourceName = "HydroDaemon";

    private const int MaxRememberedMessages = 20_000;

    // This is the limit that OpenTelemetry's exporters apply by default.
    private const int MaxLinks = 128;

    private readonly ConcurrentDictionary<string, ActivityContext> spansByMessageId = [];
    private readonly ConcurrentQueue<string> rememberedIds = [];

    public ActivitySource Source { get; } = new(SourceName);

    public Activity? StartIngest(string messageType) =>
        Source.StartActivity("ingest")?.SetTag("hydrodaemon.message.type", messageType);

    /// <param name="triggerId">The message that set the plan off, if one did. Its span becomes the parent.</param>
    /// <param name="newMessageIds">The messages that are new to this plan. Their spans are linked.</param>
    public Activity? StartPlan(string caseName, string reason, string? triggerId, IEnumerable<string> newMessageIds)
    {
        if (!Source.HasListeners())
        {
            return null;
        }

        var linkedIds = newMessageIds.TakeLast(MaxLinks).ToArray();
        var links = linkedIds.Select(FindSpan).Where(span => span != default).Select(span => new ActivityLink(span));
        return Source
            .StartActivity("plan", ActivityKind.Internal, FindSpan(triggerId), links: [.. links])
            ?.SetTag("hydrodaemon.case", caseName)
            .SetTag("hydrodaemon.plan.reason", reason)
            .SetTag("hydrodaemon.plan.message_ids", linkedIds);
    }

    public Activity? StartPublish(string messageType, string messageId) =>
        Source
            .StartActivity("publish", ActivityKind.Producer, FindSpan(messageId))
            ?.SetTag("hydrodaemon.message.type", messageType)
            .SetTag("messaging.message.id", messageId);

    /// <summary>Makes a span the parent of the next step that the message takes. A repeat leaves the first span.</summary>
    public void Remember(string messageId, Activity? span)
    {
        if (span is null || !spansByMessageId.TryAdd(messageId, span.Context))
        {
            return;
        }

        rememberedIds.Enqueue(messageId);
        if (rememberedIds.Count > MaxRememberedMessages && rememberedIds.TryDequeue(out var oldestId))
        {
            spansByMessageId.TryRemove(oldestId, out _);
        }
    }

    public void Dispose() => Source.Dispose();

    private ActivityContext FindSpan(string? messageId) =>
        messageId is null ? default : spansByMessageId.GetValueOrDefault(messageId);
}
