using Microsoft.Extensions.Options;

namespace HydroDaemon.Web.Api;

/// <summary>Tells the page whether it needs to ask for a token.</summary>
internal sealed class Access(IOptions<WebOptions> options)
{
    public bool IsOpen => !options.Value.NeedsTokens;
}
