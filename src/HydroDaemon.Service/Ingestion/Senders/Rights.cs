namespace HydroDaemon.Service.Ingestion.Senders;

/// <summary>The rights to change what the daemon knows. Tokens and settings name them by these words.</summary>
internal static class Rights
{
    /// <summary>To send values: series, forward curves, files, levels, results and outages.</summary>
    public const string Feed = "feed";

    /// <summary>To override, release and withdraw, and to ask for a plan.</summary>
    public const string Plan = "plan";

    /// <summary>To approve a bid, and to take the approval back.</summary>
    public const string Approve = "approve";

    public static readonly IReadOnlyList<string> All = [Feed, Plan, Approve];

    public static string GetNeededFor(string messageType) =>
        messageType switch
        {
            "bid-approval" => Approve,
            "override" or "release" or "withdrawal" or "replan-request" => Plan,
            _ => Feed,
        };
}
