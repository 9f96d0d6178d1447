using NodaTime;
using NodaTime.Text;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the forms of a value, and checks them against the case's outlook.</summary>
internal sealed class ParameterReader(HorizonSettings outlook)
{
    /// <summary>Stands for money per MWh, in any currency that has a rate.</summary>
    public const string Money = "money";

    private static readonly AnnualDatePattern DayOfYear = AnnualDatePattern.CreateWithInvariantCulture("MM-dd");

    /// <param name="unit">What a live series must be measured in to stand here. Null allows any.</param>
    public Parameter? ReadSigned(CaseField? field, string? unit) =>
        field is null ? null : Read(field, unit, number => number.AsNumber());

    public Parameter? ReadNonNegative(CaseField? field, string? unit)
    {
        var value = field is null ? null : Read(field, unit, number => number.AsNonNegative());
        if (
            value is SeriesParameter series
            && (series.Scale < 0 || SampleContexts(value).Any(s => value.ValueAt(s) < 0))
        )
        {
            throw field!.CreateError($"must not be negative, but the series '{series.Series}' makes it so.");
        }

        return value;
    }

    /// <summary>Refuses a lower limit that lies above its upper limit anywhere.</summary>
    public void RequireOrdered(CaseField? lowField, Parameter? low, string highName, Parameter? high)
    {
        if (lowField is null || low is null || high is null)
        {
            return;
        }

        foreach (var situation in SampleContexts(low, high).Where(s => low.ValueAt(s) > high.ValueAt(s)))
        {
            var where =
                (low, high) is (ConstantParameter, ConstantParameter) ? ""
                : outlook is LiveHorizon ? $" on {situation.Date:MM-dd}"
                : $" in stage {situation.Stage}";
            throw lowField.CreateError(
                $"{low.ValueAt(situation)} is above {highName}, which is {high.ValueAt(situation)}{where}."
            );
        }
    }

    /// <summary>Situations that cover every number which the values take, as far as the case file tells.</summary>
    public IEnumerable<BlockContext> SampleContexts(params Parameter[] values)
    {
        var none = new Dictionary<string, double[]>();
        var uncertain = values.Any(value => value is SeriesParameter);
        if (outlook is ExplicitHorizon given)
        {
            return given.Scenarios.SelectMany(
                (stage, t) =>
                    (uncertain ? stage.Nodes : [none]).SelectMany(node =>
                        given.BlockShares.Select((_, b) => new BlockContext(t, b, default, node))
                    )
            );
        }

        var year = new DateInterval(new LocalDate(DayRange.AnyYear, 1, 1), new LocalDate(DayRange.AnyYear, 12, 31));
        var dated = values
            .OfType<CalendarParameter>()
            .SelectMany(v => v.Ranges)
            .SelectMany(range => new[] { range.From, range.To });
        return uncertain ? [] : year.Concat(dated).Select(day => new BlockContext(0, 0, day, none));
    }

    private Parameter Read(CaseField field, string? unit, Func<CaseField, double> number)
    {
        if (field.IsList)
        {
            return outlook is ExplicitHorizon given
                ? new StageParameter([
                    .. field
                        .AsList(given.StageHours.Count, "stage")
                        .Select(
                            double[] (stage) =>
                                stage.IsList
                                    ? [.. stage.AsList(given.BlockShares.Count, "block").Select(number)]
                                    : [number(stage)]
                        ),
                ])
                : throw field.CreateError(
                    "a rolling horizon has no fixed stages, so a list by stage cannot stand here. Use {byMonth: [...]} or {default, ranges}."
                );
        }

        if (!field.IsMap)
        {
            var looksLikeNumber =
                field.IsNumber || (!char.IsLetter(field.AsText()[0]) && !SeriesNames().Contains(field.AsText()));
            return looksLikeNumber ? new ConstantParameter(number(field)) : Series(field, 1, unit);
        }

        var form = field.AsSection("series", "scale", "byMonth", "default", "ranges");
        if (form["series"] is { } series)
        {
            form.RejectFields("cannot stand beside 'series'.", "byMonth", "default", "ranges");
            return Series(series, form["scale"]?.AsNumber() ?? 1, form["scale"] is null ? unit : null);
        }

        form.RejectFields("needs a 'series' to scale.", "scale");
        return outlook is LiveHorizon
            ? Calendar(form, number)
            : throw field.CreateError("an explicit case has no calendar. Give a list with one entry for each stage.");
    }

    private List<string> SeriesNames() =>
        outlook is LiveHorizon live
            ? [.. live.Series.Select(s => s.Name)]
            :
            [
                .. ((ExplicitHorizon)outlook)
                    .Scenarios.SelectMany(stage => stage.Nodes)
                    .SelectMany(node => node.Keys)
                    .Distinct(),
            ];

    private SeriesParameter Series(CaseField field, double scale, string? unit)
    {
        var name = field.AsText();
        field.AsIndexIn(SeriesNames(), "series");
        if (
            outlook is LiveHorizon live
            && live.FindSeries(name)!.Unit is var actual
            && unit is not null
            && (unit == Money ? Units.CurrencyOf(actual) is null : actual != unit)
        )
        {
            throw field.CreateError(
                $"the series '{name}' is in {actual}, but this needs {(unit == Money ? "a price" : unit)}. "
                    + $"To convert it, write {{series: {name}, scale: FACTOR}}."
            );
        }

        foreach (var (t, stage) in (outlook as ExplicitHorizon)?.Scenarios.Index() ?? [])
        {
            foreach (var (n, _) in stage.Nodes.Index().Where(node => !node.Item.ContainsKey(name)))
            {
                throw field.CreateError($"node {n} of stage {t} has no value for the series '{name}'.");
            }
        }

        return new SeriesParameter(name, scale);
    }

    private static CalendarParameter Calendar(CaseSection form, Func<CaseField, double> number)
    {
        var ranges = new List<DayRange>();
        foreach (var (i, month) in (form["byMonth"]?.AsList(12, "month, from January") ?? []).Index())
        {
            var first = new LocalDate(DayRange.AnyYear, i + 1, 1);
            ranges.Add(new DayRange(first, first.With(DateAdjusters.EndOfMonth), true, number(month)));
        }

        var otherwise =
            ranges.Count > 0
                ? ranges[0].Number
                : number(form.GetRequired("default", ": give the value outside the ranges, or 'byMonth'"));
        foreach (var item in form["ranges"]?.AsList() ?? [])
        {
            var range = item.AsSection("from", "to", "value");
            var (from, yearly) = Day(range.GetRequired("from"));
            var (to, alsoYearly) = Day(range.GetRequired("to"));
            if (yearly != alsoYearly || (!yearly && to < from))
            {
                throw item.CreateError(
                    "a range runs from a date to a later one, or from one day of the year (MM-DD) to another."
                );
            }

            ranges.Add(new DayRange(from, to, yearly, number(range.GetRequired("value"))));
        }

        return new CalendarParameter(otherwise, ranges);
    }

    private static (LocalDate Day, bool Yearly) Day(CaseField field) =>
        DayOfYear.Parse(field.AsText().TrimStart('-')) is { Success: true } day
            ? (day.Value.InYear(DayRange.AnyYear), true)
            : (field.AsDate(), false);
}
