using System.Collections.Concurrent;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace HydroDaemon.Tests.Daemon;

/// <summary>Receives traces over OTLP/HTTP on loopback, and keeps the names and ids of their spans.</summary>
internal sealed class OtlpCollector : IAsyncDisposable
{
    // These are the field numbers in OpenTelemetry's trace.proto.
    private const int ResourceSpansField = 1;
    private const int ScopeSpansField = 2;
    private const int SpansField = 2;
    private const int TraceIdField = 1;
    private const int SpanIdField = 2;
    private const int ParentIdField = 4;
    private const int NameField = 5;

    private readonly WebApplication server;

    private OtlpCollector()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        server = builder.Build();
        server.Run(ReceiveAsync);
    }

    public string Url => server.Urls.Single();

    public ConcurrentQueue<CollectedSpan> Spans { get; } = [];

    public static async Task<OtlpCollector> StartAsync()
    {
        var collector = new OtlpCollector();
        await collector.server.StartAsync();
        return collector;
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    /// <summary>The values of one field of a protobuf message, if it holds bytes, text or messages.</summary>
    private static IEnumerable<ByteString> ReadField(ByteString message, int fieldNumber)
    {
        using var input = message.CreateCodedInput();
        while (!input.IsAtEnd)
        {
            if (WireFormat.GetTagFieldNumber(input.ReadTag()) == fieldNumber)
            {
                yield return input.ReadBytes();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    private static string ReadId(ByteString span, int fieldNumber)
    {
        var id = ReadField(span, fieldNumber).SingleOrDefault(ByteString.Empty);
        return Convert.ToHexStringLower(id.Span);
    }

    private async Task ReceiveAsync(HttpContext context)
    {
        var request = await ByteString.FromStreamAsync(context.Request.Body);
        var spans = ReadField(request, ResourceSpansField)
            .SelectMany(resource => ReadField(resource, ScopeSpansField))
            .SelectMany(scope => ReadField(scope, SpansField));
        foreach (var span in spans)
        {
            var name = ReadField(span, NameField).Single().ToStringUtf8();
            Spans.Enqueue(
                new(name, ReadId(span, TraceIdField), ReadId(span, SpanIdField), ReadId(span, ParentIdField))
            );
        }
    }

    internal sealed record CollectedSpan(string Name, string TraceId, string Id, string ParentId);
}
