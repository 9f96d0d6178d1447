namespace HydroDaemon.Service.Projection.Norms;

/// <summary>Tells what the days of some period were like. Each figure is measured when it is first asked for.</summary>
internal sealed class UsualDays(List<DaySummary> days)
{
    private UsualRange? level;
    private UsualRange? low;
    private UsualRange? peak;
    private UsualRange? runSeconds;

    public int Count => days.Count;

    public UsualRange Level => level ??= UsualRange.Measure(days, day => day.Level);

    public UsualRange Low => low ??= UsualRange.Measure(days, day => day.Low);

    public UsualRange Peak => peak ??= UsualRange.Measure(days, day => day.Peak);

    public UsualRange RunSeconds => runSeconds ??= UsualRange.Measure(days, day => day.LongestRunSeconds);
}
