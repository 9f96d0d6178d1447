using NodaTime;

namespace HydroDaemon.Planning.Cases;

/// <summary>One block of one scenario node: all that a value can depend on.</summary>
/// <param name="Date">The local day on which the block's hours start, in a live case.</param>
/// <param name="Series">The node's series: one number for the stage, or one for each block.</param>
internal readonly record struct BlockContext(
    int Stage,
    int Block,
    LocalDate Date,
    IReadOnlyDictionary<string, double[]> Series
);

/// <summary>A number of the case that may vary by stage, by the calendar or by scenario.</summary>
internal abstract record Parameter
{
    public static readonly Parameter Zero = new ConstantParameter(0);

    /// <summary>The greatest that it gets, unless that depends on the scenarios.</summary>
    public double? MaxValue =>
        this switch
        {
            ConstantParameter constant => constant.Number,
            StageParameter stages => stages.Stages.Max(blocks => blocks.Max()),
            CalendarParameter calendar => calendar.Ranges.Select(range => range.Number).Append(calendar.Default).Max(),
            _ => null,
        };

    /// <summary>The same with a function of each number, unless it comes from a series.</summary>
    public Parameter? Map(Func<double, double> function) =>
        this switch
        {
            ConstantParameter constant => new ConstantParameter(function(constant.Number)),
            StageParameter stages => new StageParameter(
                Array.ConvertAll(stages.Stages, double[] (blocks) => [.. blocks.Select(function)])
            ),
            CalendarParameter days => new CalendarParameter(
                function(days.Default),
                [.. days.Ranges.Select(range => range with { Number = function(range.Number) })]
            ),
            _ => null,
        };

    public abstract double ValueAt(in BlockContext situation);

    protected static double ValueInBlock(double[] numbers, int block) => numbers[numbers.Length == 1 ? 0 : block];
}

internal sealed record ConstantParameter(double Number) : Parameter
{
    public override double ValueAt(in BlockContext situation) => Number;
}

internal sealed record StageParameter(double[][] Stages) : Parameter
{
    public override double ValueAt(in BlockContext situation) => ValueInBlock(Stages[situation.Stage], situation.Block);
}

internal sealed record SeriesParameter(string Series, double Scale) : Parameter
{
    public override double ValueAt(in BlockContext situation) =>
        Scale * ValueInBlock(situation.Series[Series], situation.Block);
}

/// <summary>A value by local day. The last range that holds a day decides it.</summary>
internal sealed record CalendarParameter(double Default, IReadOnlyList<DayRange> Ranges) : Parameter
{
    public override double ValueAt(in BlockContext situation) => ValueOn(situation.Date);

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

/// <summary>Days from one to another, both included. A yearly range ignores the years, and may run over New Year.</summary>
internal sealed record DayRange(LocalDate From, LocalDate To, bool Yearly, double Number)
{
    /// <summary>The year that yearly ranges are written in: a leap year, so that it has every day.</summary>
    public const int AnyYear = 2000;

    public bool Contains(LocalDate date)
    {
        var day = Yearly ? new LocalDate(AnyYear, date.Month, date.Day) : date;
        return From <= To ? From <= day && day <= To : From <= day || day <= To;
    }
}
