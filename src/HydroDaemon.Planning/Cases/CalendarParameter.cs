using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Cases;

/// <summary>This parameter of a live case depends on the local day.</summary>
/// <param name="Default">The value on days that lie in none of the ranges.</param>
/// <param name="Ranges">The days with other values. Where ranges overlap, the last in the list decides.</param>
internal sealed record CalendarParameter(double Default, IReadOnlyList<DayRange> Ranges) : Parameter
{
    public override double? MaxValue => Ranges.Select(range => range.Number).Append(Default).Max();

    public override double ValueAt(in BlockContext context) => ValueOn(context.Date);

    public override Parameter Map(Func<double, double> function)
    {
        var mappedDefault = function(Default);
        var mappedRanges = Ranges.Select(range => range with { Number = function(range.Number) }).ToList();
        return new CalendarParameter(mappedDefault, mappedRanges);
    }

    public double ValueOn(LocalDate date)
    {
        for (var i = Ranges.Count - 1; i >= 0; i--)
        {
            if (Ranges[i].Contains(date))
            {
                return Ranges[i].Number;
            }
        }

        return Default;
    }
}

/// <summary>A day range gives a calendar parameter one value on a run of days.</summary>
/// <param name="From">The first day.</param>
/// <param name="To">The last day, which is included.</param>
/// <param name="Yearly">
/// Whether the range comes every year. Both days then lie in <see cref="AnyYear"/>, and a range whose first day comes
/// after its last runs over New Year.
/// </param>
/// <param name="Number">The value on those days.</param>
internal sealed record DayRange(LocalDate From, LocalDate To, bool Yearly, double Number)
{
    /// <summary>The year in which yearly ranges are written. It is a leap year, so that it has every day.</summary>
    public const int AnyYear = 2000;

    public bool Contains(LocalDate date)
    {
        var day = Yearly ? new LocalDate(AnyYear, date.Month, date.Day) : date;
        var runsOverNewYear = From > To;
        if (runsOverNewYear)
        {
            return From <= day || day <= To;
        }

        return From <= day && day <= To;
    }
}
