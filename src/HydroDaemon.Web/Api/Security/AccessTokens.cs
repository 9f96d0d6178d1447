using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Options;

namespace HydroDaemon.Web.Api.Security;

/// <summary>Knows which rights a token gives.</summary>
/// <remarks>Tokens are compared by their digests and in fixed time, so that timing betrays neither length nor content.</remarks>
internal sealed class AccessTokens(IOptions<WebOptions> options)
{
    private readonly bool needsTokens = options.Value.NeedsTokens;
    private readonly byte[][] readDigests = [.. options.Value.ListReadTokens().Select(ComputeDigest)];
    private readonly byte[][] writeDigests = [.. options.Value.ListWriteTokens().Select(ComputeDigest)];

    /// <summary>Lists the rights of a token. Where no tokens are set, every caller has both.</summary>
    public List<string> ListRights(string token)
    {
        if (!needsTokens)
        {
            return [AccessPolicies.Read, AccessPolicies.Write];
        }

        var digest = ComputeDigest(token);
        var rights = new List<string>();
        if (Contains(readDigests, digest))
        {
            rights.Add(AccessPolicies.Read);
        }

        if (Contains(writeDigests, digest))
        {
            rights.Add(AccessPolicies.Write);
        }

        return rights;
    }

    private static byte[] ComputeDigest(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private static bool Contains(byte[][] digests, byte[] wanted) =>
        digests.Any(digest => CryptographicOperations.FixedTimeEquals(digest, wanted));
}
