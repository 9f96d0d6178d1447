namespace HydroDaemon.Service.Alerts;

/// <summary>The codes of all alerts. They are published, so they never change. The runbook explains each.</summary>
internal static class AlertCodes
{
    public const string SeriesStale = "series-stale";
    public const string LevelMissing = "level-missing";
    public const string LevelStale = "level-stale";
    public const string LevelStuck = "level-stuck";
    public const string QualityBad = "quality-bad";
    public const string ValueHeld = "value-held";
    public const string CaseInvalid = "case-invalid";
    public const string Override = "override";
    public const string NoData = "no-data";
    public const string PlanFailed = "plan-failed";
    public const string ClockJumped = "clock-jumped";
    public const string PlanJump = "plan-jump";
    public const string TimeLimit = "time-limit";
    public const string LimitBroken = "limit-broken";
    public const string ResultMissing = "result-missing";
    public const string AwardExcess = "award-excess";
    public const string BidLate = "bid-late";
    public const string BidStale = "bid-stale";
    public const string BidUnapproved = "bid-unapproved";
}
