using NodaTime;

namespace HydroDaemon.Planning.Cases;

/// <summary>One block of one scenario node: all that a value can depend on.</summary>
/// <param name="Date">The local day on which the block's hours start, in a live case.</param>
/// <param name="Series">The node's series: one number for the stage, or one for each block.</param>
internal readonly record struct Situation(
    int Stage,
    int Block,
    LocalDate Date,
    IReadOnlyDictionary<string, double[]> Series
);

/// <summary>A number of the case that may vary by stage, by the calendar or by scenario.</summary>
internal abstract record Value
{
    public static readonly Value Zero = new Constant(0);

    /// <summary>The greatest that it gets, unless that depends on the scenarios.</summary>
    public double? Highest =>
        this switch
        {
            Constant constant => constant.Number,
            ByStage stages => stages.Stages.Max(blocks => blocks.Max()),
            ByCalendar calendar => calendar.Ranges.Select(range => range.Number).Append(calendar.Default).Max(),
            _ => null,
        };

    /// <summary>The same with a function of each number, unless it comes from a series.</summary>
    public Value? Map(Func<double, double> function) =>
        this switch
        {
            Constant constant => new Constant(function(constant.Number)),
            ByStage stages => new ByStage(
                Array.ConvertAll(stages.Stages, double[] (blocks) => [.. blocks.Select(function)])
            ),
            ByCalendar days => new ByCalendar(
                function(days.Default),
                [.. days.Ranges.Select(range => range with { Number = function(range.Number) })]
            ),
            _ => null,
        };

    public abstract double At(in Situation situation);

    protected static double OfBlock(double[] numbers, int block) => numbers[numbers.Length == 1 ? 0 : block];
}

internal sealed record Constant(double Number) : Value
{
    public override double At(in Situation situation) => Number;
}

internal sealed record ByStage(double[][] Stages) : Value
{
    public override double At(in Situation situation) => OfBlock(Stages[situation.Stage], situation.Block);
}

internal sealed record FromSeries(string Series, double Scale) : Value
{
    public override double At(in Situation situation) => Scale * OfBlock(situation.Series[Series], situation.Block);
}

/// <summary>A value by local day. The last range that holds a day decides it.</summary>
internal sealed record ByCalendar(double Default, IReadOnlyList<DayRange> Ranges) : Value
{
    public override double At(in Situation situation) => On(situation.Date);

    public double On(LocalDate date)
    {
        for (var i = Ranges.Count - 1; i >= 0; i--)
        {
            if (Ranges[i].Holds(date))
            {
                return Ranges[i].Number;
            }
        }

        return Default;
    }
}

/// <summary>Days from one to another, both included. A yearly range ignores the years, and may run over New Year.</summary>
internal sealed record DayRange(LocalDate From, LocalDate To, bool Yearly, double Number)
{
    /// <summary>The year that yearly ranges are written in: a leap year, so that it has every day.</summary>
    public const int AnyYear = 2000;

    public bool Holds(LocalDate date)
    {
        var day = Yearly ? new LocalDate(AnyYear, date.Month, date.Day) : date;
        return From <= To ? From <= day && day <= To : From <= day || day <= To;
    }
}
