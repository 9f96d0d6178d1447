using NodaTime;
using NodaTime.Text;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads a parameter that depends on the day: <c>byMonth</c> or <c>default</c>, and <c>ranges</c>.</summary>
internal static class CalendarParameterReader
{
    private const int MonthsPerYear = 12;

    private static readonly AnnualDatePattern MonthAndDay = AnnualDatePattern.CreateWithInvariantCulture("MM-dd");

    /// <summary>Reads the months as twelve yearly ranges. The listed ranges follow, and so overrule them.</summary>
    /// <param name="section">The fields of the parameter.</param>
    /// <param name="readNumber">Reads one of its numbers, and checks the sign.</param>
    public static CalendarParameter Read(CaseSection section, Func<CaseField, double> readNumber)
    {
        var ranges = new List<DayRange>();
        double defaultValue;
        if (section["byMonth"] is { } byMonth)
        {
            ranges.AddRange(ReadMonths(byMonth, readNumber));

            // The months leave no day to the default. January's value is one that cannot raise the parameter's maximum.
            defaultValue = ranges[0].Number;
        }
        else
        {
            defaultValue = readNumber(
                section.GetRequired("default", "give the value outside the ranges, or 'byMonth'")
            );
        }

        foreach (var range in section.ItemsOf("ranges"))
        {
            ranges.Add(ReadRange(range, readNumber));
        }

        return new CalendarParameter(defaultValue, ranges);
    }

    private static List<DayRange> ReadMonths(CaseField field, Func<CaseField, double> readNumber)
    {
        var months = new List<DayRange>();
        foreach (var (index, value) in field.AsList(MonthsPerYear, oneForEach: "month, from January").Index())
        {
            var month = new YearMonth(DayRange.AnyYear, month: index + 1).ToDateInterval();
            months.Add(new DayRange(month.Start, month.End, Yearly: true, readNumber(value)));
        }

        return months;
    }

    private static DayRange ReadRange(CaseField field, Func<CaseField, double> readNumber)
    {
        var section = field.AsSection("from", "to", "value");
        var from = ReadDay(section.GetRequired("from"));
        var to = ReadDay(section.GetRequired("to"));

        // Only a yearly range may end before it starts: it then runs over New Year.
        var runsBackwards = !from.IsYearly && to.Date < from.Date;
        if (from.IsYearly != to.IsYearly || runsBackwards)
        {
            throw field.CreateError(
                "a range runs from a date to a later one, or from one day of the year (MM-DD) to another."
            );
        }

        return new DayRange(from.Date, to.Date, from.IsYearly, readNumber(section.GetRequired("value")));
    }

    private static RangeEnd ReadDay(CaseField field)
    {
        // ISO 8601 writes a day of the year as --MM-DD, which is taken too.
        var dayOfYear = MonthAndDay.Parse(field.AsText().TrimStart('-'));
        if (dayOfYear.Success)
        {
            return new RangeEnd(dayOfYear.Value.InYear(DayRange.AnyYear), IsYearly: true);
        }

        return new RangeEnd(field.AsDate(), IsYearly: false);
    }

    /// <summary>A range starts or ends on one date, or on the same day of every year.</summary>
    private readonly record struct RangeEnd(LocalDate Date, bool IsYearly);
}
