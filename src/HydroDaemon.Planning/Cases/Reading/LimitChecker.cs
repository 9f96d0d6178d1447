using System.Collections.ObjectModel;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Checks that a parameter keeps a limit in every stage, block and node, or on every day.</summary>
/// <remarks>
/// Only what the case file itself says is checked. The values of a live case's series come later, and so pass.
/// </remarks>
internal sealed class LimitChecker(HorizonSettings horizon)
{
    private static readonly IReadOnlyDictionary<string, double[]> NoSeries = ReadOnlyDictionary<string, double[]>.Empty;

    /// <summary>Rejects a series that is scaled by a negative factor, or that is negative in some node.</summary>
    public void RequireNonNegative(CaseField field, SeriesParameter series)
    {
        if (series.Scale < 0 || ListContexts(series).Any(context => series.ValueAt(context) < 0))
        {
            throw field.CreateError($"must not be negative, but the series '{series.Series}' makes it so.");
        }
    }

    /// <summary>Rejects a value that lies above its limit anywhere. It passes if either is left out.</summary>
    /// <param name="field">The field that gave the value, at which a mistake is reported.</param>
    /// <param name="value">The value.</param>
    /// <param name="limitName">What the error message calls the limit.</param>
    /// <param name="limit">The upper limit.</param>
    public void RequireAtMost(CaseField? field, Parameter? value, string limitName, Parameter? limit)
    {
        if (field is null || value is null || limit is null)
        {
            return;
        }

        foreach (var context in ListContexts(value, limit))
        {
            var valueHere = value.ValueAt(context);
            var limitHere = limit.ValueAt(context);
            if (valueHere > limitHere)
            {
                var isEverywhere = value is ConstantParameter && limit is ConstantParameter;
                var place = isEverywhere ? "" : DescribePlace(context);
                throw field.CreateError($"{valueHere} is above {limitName}, which is {limitHere}{place}.");
            }
        }
    }

    /// <summary>
    /// Rejects a number that lies above a constant limit. A limit that varies is not checked, since it may fall below
    /// the number for a time, as a capacity does during maintenance.
    /// </summary>
    public void RequireAtMostIfConstant(CaseField? field, double number, string limitName, Parameter limit)
    {
        if (limit is ConstantParameter)
        {
            RequireAtMost(field, new ConstantParameter(number), limitName, limit);
        }
    }

    // Every block of every stage. The nodes of a stage differ only in their series, so without any, one stands for all.
    private static IEnumerable<BlockContext> ListBlocks(ExplicitHorizon explicitHorizon, bool usesSeries)
    {
        foreach (var (stageIndex, stage) in explicitHorizon.Scenarios.Index())
        {
            var nodes = usesSeries ? stage.Nodes : [NoSeries];
            foreach (var node in nodes)
            {
                for (var block = 0; block < explicitHorizon.BlockShares.Count; block++)
                {
                    yield return new BlockContext(stageIndex, block, Date: default, node);
                }
            }
        }
    }

    // Every day of a leap year, for the yearly ranges, and the first and last day of each range, for the dated ones.
    private static IEnumerable<BlockContext> ListDays(Parameter[] parameters)
    {
        var year = new DateInterval(new LocalDate(DayRange.AnyYear, 1, 1), new LocalDate(DayRange.AnyYear, 12, 31));
        var ranges = parameters.OfType<CalendarParameter>().SelectMany(calendar => calendar.Ranges);
        var rangeEnds = ranges.SelectMany(range => new[] { range.From, range.To });
        return year.Concat(rangeEnds).Select(day => new BlockContext(Stage: 0, Block: 0, day, NoSeries));
    }

    /// <summary>Lists the contexts in which some parameters are evaluated to check them.</summary>
    private IEnumerable<BlockContext> ListContexts(params Parameter[] parameters)
    {
        var usesSeries = parameters.Any(parameter => parameter is SeriesParameter);
        if (horizon is ExplicitHorizon explicitHorizon)
        {
            return ListBlocks(explicitHorizon, usesSeries);
        }

        return usesSeries ? [] : ListDays(parameters);
    }

    private string DescribePlace(BlockContext context) =>
        horizon is LiveHorizon ? $" on {context.Date:MM-dd}" : $" in stage {context.Stage}";
}
