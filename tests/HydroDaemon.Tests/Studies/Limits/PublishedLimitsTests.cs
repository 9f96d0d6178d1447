using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using static HydroDaemon.Tests.Studies.BacktestSetup;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Studies.Limits;

/// <summary>The scheduler keeps seasonal limits because the messages tell it to, and breaks them if they do not.</summary>
/// <remarks>The season runs from a Thursday to a Tuesday, so it starts and ends between two weekly plans.</remarks>
public class PublishedLimitsTests(ITestOutputHelper output)
{
    private const string Season = "{default: 0, ranges: [{from: 05-01, to: 09-30, value: 30}]}";
    private const string NoRelease = $"fillingRule: {{release: none, level: {Season}}}";
    private const string InflowOnly = $"fillingRule: {{release: inflow, level: {Season}}}";
    private const string SeasonalMin = $"min: {Season}";
    private const string YearStart = "2024-11-01";
    private const string YearEnd = "2025-11-01";

    private const double RuleLevel = 30;
    private const int FirstMonth = 5;
    private const int LastMonth = 9;
    private const double MwhPerHm3 = 2000;
    private const double Tolerance = 1e-4;

    [Theory]
    [InlineData(NoRelease)]
    [InlineData(InflowOnly)]
    public void A_rule_that_starts_between_two_plans_is_kept_only_if_it_is_published(string rule)
    {
        var informed = Follow(rule, "2025-04-29", "2025-05-04", initialLevel: 25, withholdsLimits: false);
        var uninformed = Follow(rule, "2025-04-29", "2025-05-04", initialLevel: 25, withholdsLimits: true);

        Assert.Contains(informed, hour => !hour.IsInSeason && hour.Outflow > hour.Inflow);
        AssertOnlyPublishedRuleIsKept(informed, uninformed, passesInflow: rule == InflowOnly);
    }

    [Theory]
    [Long]
    [InlineData(NoRelease)]
    [InlineData(InflowOnly)]
    public void A_filling_rule_is_kept_through_a_dry_year_only_if_it_is_published(string rule)
    {
        var informed = Follow(rule, YearStart, YearEnd, initialLevel: 25, withholdsLimits: false);
        var uninformed = Follow(rule, YearStart, YearEnd, initialLevel: 25, withholdsLimits: true);

        AssertOnlyPublishedRuleIsKept(informed, uninformed, passesInflow: rule == InflowOnly);
        Assert.Contains(informed, hour => hour.IsInSeason && hour.Outflow > Tolerance);
        Assert.Contains(informed, hour =>
            hour.Month == LastMonth + 1 && hour.Level < RuleLevel && hour.Outflow > hour.Inflow
        );
    }

    [Fact]
    [Long]
    public void A_minimum_out_of_reach_stops_all_release_only_if_it_is_published()
    {
        var informed = Follow(SeasonalMin, YearStart, YearEnd, initialLevel: 5, withholdsLimits: false);
        var uninformed = Follow(SeasonalMin, YearStart, YearEnd, initialLevel: 5, withholdsLimits: true);

        // Not even all the winter's water reaches the minimum, so none may go until the lake is there.
        var untilReached = informed.TakeWhile(hour => hour.Level < RuleLevel - Tolerance).ToList();
        Assert.True(untilReached[^1].IsInSeason);
        Assert.Equal(0, untilReached.Sum(hour => hour.Outflow), Tolerance);
        Assert.DoesNotContain(informed.Skip(untilReached.Count), hour => hour.IsBelowRule);
        Assert.Contains(informed, hour => hour.IsInSeason && hour.Outflow > Tolerance);

        // The cuts alone keep the water at all but the highest prices. What they let go lengthens the violation.
        var uninformedUntilReached = uninformed.TakeWhile(hour => hour.Level < RuleLevel - Tolerance).ToList();
        Assert.Contains(uninformedUntilReached, hour => hour.Outflow > Tolerance);
        Assert.True(uninformed.Count(hour => hour.IsBelowRule) > informed.Count(hour => hour.IsBelowRule));
        Assert.All(uninformed.Where(hour => hour.IsInSeason), hour =>
            Assert.Equal(Math.Max(0, RuleLevel - hour.Level), hour.BookedViolation, Tolerance)
        );
    }

    private static void AssertOnlyPublishedRuleIsKept(List<Hour> informed, List<Hour> uninformed, bool passesInflow)
    {
        Assert.Contains(informed, hour => hour.IsBelowRule);
        Assert.Equal(0, informed.Sum(MeasureExcess), Tolerance);
        Assert.Equal(0, informed.Sum(hour => hour.BookedViolation), Tolerance);
        Assert.Equal(passesInflow, informed.Exists(hour => hour.IsBelowRule && hour.Outflow > Tolerance));

        Assert.Contains(uninformed, hour => MeasureExcess(hour) > Tolerance);
        Assert.Equal(uninformed.Sum(MeasureExcess), uninformed.Sum(hour => hour.BookedViolation), Tolerance);

        double MeasureExcess(Hour hour)
        {
            var allowed = passesInflow ? hour.Inflow : 0;
            return hour.IsBelowRule ? Math.Max(0, hour.Outflow - allowed) : 0;
        }
    }

    /// <summary>The lake gets half of its usual inflow, and its water is worth so little that it pays to sell.</summary>
    private static HistoricalData CreateDryHistory(string rule)
    {
        var text = Plant
            .ReplaceOnce("stages: 14", rule == SeasonalMin ? "stages: 8" : "stages: 2")
            .ReplaceOnce(
                "inflow: river, endValue: 150000",
                $"inflow: {{series: river, scale: 0.5}}, endValue: 20000, spillway: crest, {rule}"
            );
        return HistoryOf(File(text));
    }

    /// <summary>Runs the reference scheduler on the messages, and balances the water of each hour anew.</summary>
    private List<Hour> Follow(string rule, string from, string to, double initialLevel, bool withholdsLimits)
    {
        var history = CreateDryHistory(rule);
        var layout = new FlowLayout(history.Case.Portfolio);
        var violationEntry = layout.ViolationEntry(rule == SeasonalMin ? LimitKind.MinLevel : LimitKind.FillingRule, 0);
        var follower = new MessageFollower(history, withholdsLimits);
        var scheduler = new DayScheduler(history);

        var hours = new List<Hour>();
        var level = initialLevel;
        foreach (var day in CalendarStep.Day.PeriodsOverlapping(Between(from, to), Zurich))
        {
            var scheduled = scheduler.Run(day, [level], follower.InstructionsFor(day, [level]));
            foreach (var flows in scheduled.HourlyFlows)
            {
                var inflow = flows[layout.InflowEntry(0)];
                var outflow = (flows[FlowLayout.TurbineEntry(0)] / MwhPerHm3) + flows[layout.SpillEntry(0)];
                level = Math.Max(0, level + inflow - outflow);
                hours.Add(new Hour(Zurich.DateOf(day.Start).Month, inflow, outflow, level, flows[violationEntry]));
            }
        }

        var lowHours = hours.FindAll(hour => hour.IsBelowRule);
        var released = lowHours.Sum(hour => hour.Outflow);
        output.WriteLine(
            $"Withheld: {withholdsLimits}. {released:N2} hm³ left in {lowHours.Count} hours below the level."
        );
        return hours;
    }

    /// <summary>Holds the water of one hour in hm³, and the level at its end.</summary>
    private sealed record Hour(int Month, double Inflow, double Outflow, double Level, double BookedViolation)
    {
        public bool IsInSeason => Month is >= FirstMonth and <= LastMonth;

        public bool IsBelowRule => IsInSeason && Level < RuleLevel - Tolerance;
    }
}
