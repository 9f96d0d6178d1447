namespace HydroDaemon.Web.Api;

/// <summary>The body of an error.</summary>
internal sealed record Explanation(string Reason);
