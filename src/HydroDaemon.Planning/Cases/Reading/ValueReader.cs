using NodaTime;
using NodaTime.Text;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the forms of a value, and checks them against the case's outlook.</summary>
internal sealed class ValueReader(Outlook outlook)
{
    /// <summary>Stands for money per MWh, in any currency that has a rate.</summary>
    public const string Money = "money";

    private static readonly AnnualDatePattern DayOfYear = AnnualDatePattern.CreateWithInvariantCulture("MM-dd");

    /// <param name="unit">What a live series must be measured in to stand here. Null allows any.</param>
    public Value? Signed(Field? field, string? unit) =>
        field is null ? null : Read(field, unit, number => number.Number());

    public Value? NonNegative(Field? field, string? unit)
    {
        var value = field is null ? null : Read(field, unit, number => number.NonNegative());
        if (value is FromSeries series && (series.Scale < 0 || Situations(value).Any(s => value.At(s) < 0)))
        {
            throw field!.Error($"must not be negative, but the series '{series.Series}' makes it so.");
        }

        return value;
    }

    /// <summary>Refuses a lower limit that lies above its upper limit anywhere.</summary>
    public void Ordered(Field? lowField, Value? low, string highName, Value? high)
    {
        if (lowField is null || low is null || high is null)
        {
            return;
        }

        foreach (var situation in Situations(low, high).Where(s => low.At(s) > high.At(s)))
        {
            var where =
                (low, high) is (Constant, Constant) ? ""
                : outlook is LiveOutlook ? $" on {situation.Date:MM-dd}"
                : $" in stage {situation.Stage}";
            throw lowField.Error($"{low.At(situation)} is above {highName}, which is {high.At(situation)}{where}.");
        }
    }

    /// <summary>Situations that cover every number which the values take, as far as the case file tells.</summary>
    public IEnumerable<Situation> Situations(params Value[] values)
    {
        var none = new Dictionary<string, double[]>();
        var uncertain = values.Any(value => value is FromSeries);
        if (outlook is ExplicitOutlook given)
        {
            return given.Scenarios.SelectMany(
                (stage, t) =>
                    (uncertain ? stage.Nodes : [none]).SelectMany(node =>
                        given.Blocks.Select((_, b) => new Situation(t, b, default, node))
                    )
            );
        }

        var year = new DateInterval(new LocalDate(DayRange.AnyYear, 1, 1), new LocalDate(DayRange.AnyYear, 12, 31));
        var dated = values
            .OfType<ByCalendar>()
            .SelectMany(v => v.Ranges)
            .SelectMany(range => new[] { range.From, range.To });
        return uncertain ? [] : year.Concat(dated).Select(day => new Situation(0, 0, day, none));
    }

    private Value Read(Field field, string? unit, Func<Field, double> number)
    {
        if (field.IsList)
        {
            return outlook is ExplicitOutlook given
                ? new ByStage([
                    .. field
                        .Items(given.StageHours.Count, "stage")
                        .Select(
                            double[] (stage) =>
                                stage.IsList
                                    ? [.. stage.Items(given.Blocks.Count, "block").Select(number)]
                                    : [number(stage)]
                        ),
                ])
                : throw field.Error(
                    "a rolling horizon has no fixed stages, so a list by stage cannot stand here. Use {byMonth: [...]} or {default, ranges}."
                );
        }

        if (!field.IsMap)
        {
            var looksLikeNumber =
                field.IsNumber || (!char.IsLetter(field.Text()[0]) && !SeriesNames().Contains(field.Text()));
            return looksLikeNumber ? new Constant(number(field)) : Series(field, 1, unit);
        }

        var form = field.Section("series", "scale", "byMonth", "default", "ranges");
        if (form["series"] is { } series)
        {
            form.Refuse("cannot stand beside 'series'.", "byMonth", "default", "ranges");
            return Series(series, form["scale"]?.Number() ?? 1, form["scale"] is null ? unit : null);
        }

        form.Refuse("needs a 'series' to scale.", "scale");
        return outlook is LiveOutlook
            ? Calendar(form, number)
            : throw field.Error("an explicit case has no calendar. Give a list with one entry for each stage.");
    }

    private List<string> SeriesNames() =>
        outlook is LiveOutlook live
            ? [.. live.Series.Select(s => s.Name)]
            :
            [
                .. ((ExplicitOutlook)outlook)
                    .Scenarios.SelectMany(stage => stage.Nodes)
                    .SelectMany(node => node.Keys)
                    .Distinct(),
            ];

    private FromSeries Series(Field field, double scale, string? unit)
    {
        var name = field.Text();
        field.Reference(SeriesNames(), "series");
        if (
            outlook is LiveOutlook live
            && live.Find(name)!.Unit is var actual
            && unit is not null
            && (unit == Money ? Units.Currency(actual) is null : actual != unit)
        )
        {
            throw field.Error(
                $"the series '{name}' is in {actual}, but this needs {(unit == Money ? "a price" : unit)}. "
                    + $"To convert it, write {{series: {name}, scale: FACTOR}}."
            );
        }

        foreach (var (t, stage) in (outlook as ExplicitOutlook)?.Scenarios.Index() ?? [])
        {
            foreach (var (n, _) in stage.Nodes.Index().Where(node => !node.Item.ContainsKey(name)))
            {
                throw field.Error($"node {n} of stage {t} has no value for the series '{name}'.");
            }
        }

        return new FromSeries(name, scale);
    }

    private static ByCalendar Calendar(Section form, Func<Field, double> number)
    {
        var ranges = new List<DayRange>();
        foreach (var (i, month) in (form["byMonth"]?.Items(12, "month, from January") ?? []).Index())
        {
            var first = new LocalDate(DayRange.AnyYear, i + 1, 1);
            ranges.Add(new DayRange(first, first.With(DateAdjusters.EndOfMonth), true, number(month)));
        }

        var otherwise =
            ranges.Count > 0
                ? ranges[0].Number
                : number(form.Required("default", ": give the value outside the ranges, or 'byMonth'"));
        foreach (var item in form["ranges"]?.Items() ?? [])
        {
            var range = item.Section("from", "to", "value");
            var (from, yearly) = Day(range.Required("from"));
            var (to, alsoYearly) = Day(range.Required("to"));
            if (yearly != alsoYearly || (!yearly && to < from))
            {
                throw item.Error(
                    "a range runs from a date to a later one, or from one day of the year (MM-DD) to another."
                );
            }

            ranges.Add(new DayRange(from, to, yearly, number(range.Required("value"))));
        }

        return new ByCalendar(otherwise, ranges);
    }

    private static (LocalDate Day, bool Yearly) Day(Field field) =>
        DayOfYear.Parse(field.Text().TrimStart('-')) is { Success: true } day
            ? (day.Value.InYear(DayRange.AnyYear), true)
            : (field.Date(), false);
}
