namespace HydroDaemon.Web.Api.Views;

/// <summary>A case in the list of those that are served.</summary>
internal sealed record CaseView(string Name);
