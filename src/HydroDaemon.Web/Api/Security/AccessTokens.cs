using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using HydroDaemon.Service.Ingestion.Senders;
using Microsoft.Extensions.Options;

namespace HydroDaemon.Web.Api.Security;

/// <summary>Knows which rights a token gives, and whose it is.</summary>
/// <remarks>Tokens are compared by their digests and in fixed time, so that timing betrays neither length nor content.</remarks>
internal sealed class AccessTokens(IOptions<WebOptions> options)
{
    private readonly bool needsTokens = options.Value.NeedsTokens;
    private readonly List<Grant> grants = ListGrants(options.Value);

    /// <summary>Lists the rights of a token, and its name if it has one. Without tokens, every caller has all rights.</summary>
    public List<Claim> ListClaims(string token)
    {
        if (!needsTokens)
        {
            return CreateClaims([AccessPolicies.Read, .. Rights.All], name: null);
        }

        var digest = ComputeDigest(token);
        var matching = grants.Where(grant => CryptographicOperations.FixedTimeEquals(grant.Digest, digest));
        return [.. matching.SelectMany(grant => CreateClaims(grant.GrantedRights, grant.Name))];
    }

    private static List<Grant> ListGrants(WebOptions options) =>
        [
            .. options.ListReadTokens().Select(token => new Grant(ComputeDigest(token), [AccessPolicies.Read])),
            .. options.ListWriteTokens().Select(token => new Grant(ComputeDigest(token), Rights.All)),
            .. options
                .ListNamedTokens()
                .Select(token => new Grant(ComputeDigest(token.Secret), token.GrantedRights, token.Name)),
        ];

    private static List<Claim> CreateClaims(IReadOnlyList<string> rights, string? name)
    {
        var claims = rights.Select(right => new Claim(ClaimTypes.Role, right)).ToList();
        if (rights.Intersect(Rights.All).Any())
        {
            claims.Add(new Claim(ClaimTypes.Role, AccessPolicies.Write));
        }

        if (name is not null)
        {
            claims.Add(new Claim(ClaimTypes.Name, name));
        }

        return claims;
    }

    private static byte[] ComputeDigest(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private sealed record Grant(byte[] Digest, IReadOnlyList<string> GrantedRights, string? Name = null);
}
