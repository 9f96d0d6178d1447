using Microsoft.AspNetCore.Http;

namespace HydroDaemon.Web.Api;

/// <summary>Reads the body of a request as it was sent.</summary>
internal static class RequestBodies
{
    /// <summary>Stops reading soon after the limit, so a result that is longer means that the body is too large.</summary>
    public static async Task<byte[]> ReadBodyAsync(
        this HttpRequest request,
        int maxBytes,
        CancellationToken cancellation
    )
    {
        using var body = new MemoryStream();
        var isComplete = false;
        while (!isComplete && body.Length <= maxBytes)
        {
            var received = await request.BodyReader.ReadAsync(cancellation);
            foreach (var segment in received.Buffer)
            {
                body.Write(segment.Span);
            }

            request.BodyReader.AdvanceTo(received.Buffer.End);
            isComplete = received.IsCompleted;
        }

        return body.ToArray();
    }
}
