namespace HydroDaemon.Web.Api.Views;

/// <summary>The body of an error.</summary>
internal sealed record Explanation(string Reason);
