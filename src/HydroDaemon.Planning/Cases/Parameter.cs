using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Cases;

/// <summary>A parameter is a number of the case that may vary by stage, by date or by scenario.</summary>
/// <remarks>The manual calls it a <i>value</i>. Its unit is that of the field that holds it.</remarks>
internal abstract record Parameter
{
    public static readonly Parameter Zero = new ConstantParameter(0);

    /// <summary>The highest value that it takes, or null if that depends on the scenarios.</summary>
    public abstract double? MaxValue { get; }

    public abstract double ValueAt(in BlockContext context);

    /// <summary>Applies a function to each of its numbers.</summary>
    /// <returns>A parameter of the same form, or null if the numbers come from a series.</returns>
    public abstract Parameter? Map(Func<double, double> function);

    /// <summary>Picks a block's number from one for each block, or from one that holds for all blocks.</summary>
    protected static double ValueInBlock(double[] numbers, int block) => numbers[numbers.Length == 1 ? 0 : block];
}

/// <summary>This parameter is always the same.</summary>
internal sealed record ConstantParameter(double Number) : Parameter
{
    public override double? MaxValue => Number;

    public override double ValueAt(in BlockContext context) => Number;

    public override Parameter Map(Func<double, double> function) => new ConstantParameter(function(Number));
}

/// <summary>This parameter of an explicit case is listed by stage.</summary>
/// <param name="Stages">For each stage, one number for the whole stage or one for each block.</param>
internal sealed record StageParameter(double[][] Stages) : Parameter
{
    public override double? MaxValue => Stages.Max(blocks => blocks.Max());

    public override double ValueAt(in BlockContext context) => ValueInBlock(Stages[context.Stage], context.Block);

    public override Parameter Map(Func<double, double> function) =>
        new StageParameter([.. Stages.Select(blocks => blocks.Select(function).ToArray())]);
}

/// <summary>This parameter follows an uncertain series, and so differs from node to node.</summary>
/// <param name="Series">The name of the series.</param>
/// <param name="Scale">The factor by which the series is multiplied.</param>
internal sealed record SeriesParameter(string Series, double Scale) : Parameter
{
    public override double? MaxValue => null;

    public override double ValueAt(in BlockContext context) =>
        Scale * ValueInBlock(context.Series[Series], context.Block);

    public override Parameter? Map(Func<double, double> function) => null;
}
