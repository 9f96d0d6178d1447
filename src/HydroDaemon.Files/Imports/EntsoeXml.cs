using System.Xml;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Files.Imports;

/// <summary>The documents of ENTSO-E's transparency platform (IEC 62325): time series of periods of points.</summary>
internal sealed class EntsoeXml(string file)
{
    private const int MostValues = 20_000_000;

    private static readonly string[] ProductionTypes = """
        Biomass,Lignite,Coal-derived gas,Fossil Gas,Hard coal,Oil,Oil shale,Peat,Geothermal,Hydro Pumped Storage,
        Hydro Run-of-river,Hydro Water Reservoir,Marine,Nuclear,Other renewable,Solar,Waste,Wind Offshore,Wind Onshore,Other
        """.Split(',', StringSplitOptions.TrimEntries);

    // What tells one series of a document from another.
    private static readonly string[] Labels =
    [
        "psrType",
        "name",
        "classificationSequence_AttributeInstanceComponent.position",
        "flowDirection.direction",
        "contract_MarketAgreement.type",
        "type_MarketAgreement.type",
        "businessType",
        "in_Domain.mRID",
        "out_Domain.mRID",
        "inBiddingZone_Domain.mRID",
        "outBiddingZone_Domain.mRID",
    ];

    private readonly List<Run> runs = [];
    private readonly List<string> reasons = [];
    private readonly List<(Dictionary<string, string> Fields, int Line)> points = [];
    private readonly Dictionary<string, string> document = [];
    private long values;

    public static DataFile Read(string text, string file, FileHints hints)
    {
        try
        {
            using var reader = XmlReader.Create(
                new StringReader(text),
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null }
            );
            reader.MoveToContent();
            var (root, xml) = (reader.LocalName, new EntsoeXml(file));
            if (
                !root.EndsWith("Document", StringComparison.Ordinal)
                || root.StartsWith("ReserveBid", StringComparison.Ordinal)
            )
            {
                throw new InputException(file, 1, $"'{Excerpt.Of(root)}' is no document of published time series.");
            }

            xml.Scan(reader);
            return xml.runs.Count > 0 || root.StartsWith("Acknowledgement", StringComparison.Ordinal)
                ? new DataFile(
                    file,
                    "ENTSO-E XML",
                    "UTC",
                    [.. xml.Series(hints)],
                    xml.runs.Count > 0 ? [] : [$"It is an answer without data: {string.Join(' ', xml.reasons)}"]
                )
                : throw new InputException(file, 1, "the document holds no period with points.");
        }
        catch (XmlException error)
        {
            throw new InputException(
                file,
                Math.Max(1, error.LineNumber),
                text.Contains("<!DOCTYPE", StringComparison.Ordinal)
                    ? "a document type declaration is not read, since it could pull in other files."
                    : $"this is not valid XML. Was the download cut off? {Excerpt.Of(error.Message)}"
            );
        }
    }

    private static string Word(int label, string code) =>
        label switch
        {
            0 => code is ['B', .. var digits]
            && int.TryParse(digits, out var n)
            && n >= 1
            && n <= ProductionTypes.Length
                ? $"{ProductionTypes[n - 1]} {code}"
                : code,
            2 => $"sequence {code}",
            3 => code switch
            {
                "A01" => "up",
                "A02" => "down",
                _ => "symmetric",
            },
            4 => code switch
            {
                "A01" => "day-ahead",
                "A07" => "intraday",
                _ => code,
            },
            _ => code,
        };

    private void Scan(XmlReader reader)
    {
        var (open, leaf) = (new Stack<Dictionary<string, string>>([document]), "");
        while (reader.Read())
        {
            var isPart =
                reader.LocalName is "Point" or "Period" or "Reason"
                || reader.LocalName.EndsWith("TimeSeries", StringComparison.Ordinal);
            if (reader.NodeType == XmlNodeType.Element)
            {
                leaf = reader.LocalName;
                if (isPart && !reader.IsEmptyElement)
                {
                    open.Push([]);
                }
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                open.Peek().TryAdd(leaf, reader.Value.Trim());
            }
            else if (
                reader.NodeType == XmlNodeType.EndElement
                && isPart
                && (open.Pop(), ((IXmlLineInfo)reader).LineNumber) is var (fields, line)
            )
            {
                points.AddRange(reader.LocalName == "Point" ? [(fields, line)] : []);
                reasons.AddRange(
                    reader.LocalName == "Reason"
                        ? [$"{fields.GetValueOrDefault("text")} (code {fields.GetValueOrDefault("code")}).".Trim()]
                        : []
                );
                runs.AddRange(reader.LocalName == "Period" ? [Expand(open.Peek(), fields, line)] : []);
            }
        }
    }

    // With curve type A03 a point holds until the next, or until the period ends.
    private Run Expand(Dictionary<string, string> series, Dictionary<string, string> period, int line)
    {
        var (start, end, text) = (Time("start"), Time("end"), period.GetValueOrDefault("resolution", ""));
        var step = NodaTime.Text.PeriodPattern.Roundtrip.Parse(text) is { Success: true } parsed
            ? parsed.Value
            : Period.Zero;
        var seconds = step is { Years: 0, Months: 0 }
            ? step.ToDuration().TotalSeconds
            : ((12 * step.Years) + step.Months) * 30.44 * Stamp.Day;
        var count = seconds >= 1 ? Math.Round((end - start).TotalSeconds / seconds) : 0;
        if (count < 1 || (values += (long)count) > MostValues)
        {
            throw new InputException(
                file,
                line,
                count < 1
                    ? $"the period is shorter than its resolution '{Excerpt.Of(text)}'."
                    : $"the limit is {MostValues:N0} values."
            );
        }

        var field = points
            .SelectMany(point => point.Fields.Keys)
            .Distinct()
            .Where(key => key == "quantity" || key.EndsWith(".amount", StringComparison.Ordinal))
            .OrderBy(key => key == "quantity")
            .FirstOrDefault("quantity");
        var given = new double?[(int)count];
        foreach (var (fields, at) in points)
        {
            var (position, value) = (fields.GetValueOrDefault("position", ""), fields.GetValueOrDefault(field, ""));
            var index =
                int.TryParse(position, out var number) && number >= 1 && number <= count && given[number - 1] is null
                    ? number - 1
                    : throw new InputException(
                        file,
                        at,
                        $"the position '{Excerpt.Of(position)}' comes twice, or is not one of the period's {count}."
                    );
            given[index] = NumberColumn.IsGap(value)
                ? double.NaN
                : NumberColumn.Parse(value, '.')
                    ?? throw new InputException(file, at, $"'{Excerpt.Of(value)}' is not a number.");
        }

        points.Clear();
        var (samples, held, repeats) = (
            new List<Sample>(given.Length),
            double.NaN,
            series.GetValueOrDefault("curveType") == "A03"
        );
        for (var i = 0; i < given.Length; i++)
        {
            held = given[i] ?? (repeats ? held : double.NaN);
            samples.AddRange(double.IsNaN(held) ? ReadOnlySpan<Sample>.Empty : [new Sample(At(i), At(i + 1), held)]);
        }

        var measure = series
            .Where(pair =>
                pair.Key.EndsWith("_Unit.name", StringComparison.Ordinal)
                && pair.Key.StartsWith(field == "quantity" ? 'q' : 'p')
            )
            .Select(pair => pair.Value == "MAW" ? "MW" : pair.Value)
            .FirstOrDefault(field == "quantity" ? "MW" : "MWh");
        var unit = UnitText.Spelled(
            field == "quantity" ? measure : $"{series.GetValueOrDefault("currency_Unit.name", "EUR")}/{measure}"
        );
        return new Run(
            field == "quantity" ? "quantity" : "price",
            unit,
            series,
            seconds,
            samples,
            given.Length - samples.Count
        );

        Instant Time(string name) =>
            WireJson.ParseTime(period.GetValueOrDefault(name, ""))
            ?? throw new InputException(file, line, $"the period has no valid {name}.");

        // Days and months are those of Central Europe, where the periods start at midnight.
        long At(int i) =>
            i == given.Length ? end.ToUnixTimeSeconds()
            : seconds < Stamp.Day ? start.ToUnixTimeSeconds() + (long)(i * seconds)
            : Later(i);

        long Later(int i) =>
            start
                .InZone(DateTimeZoneProviders.Tzdb["CET"])
                .LocalDateTime.PlusMonths(i * ((12 * step.Years) + step.Months))
                .PlusDays(i * ((7 * step.Weeks) + step.Days + (int)(step.Hours / 24)))
                .InZoneLeniently(DateTimeZoneProviders.Tzdb["CET"])
                .ToInstant()
                .ToUnixTimeSeconds();
    }

    private IEnumerable<FoundSeries> Series(FileHints hints)
    {
        // Consumption is told from generation only by the name of the zone's field.
        var isMixed = runs.Select(run => run.Fields.ContainsKey(Labels[^1])).Distinct().Count() > 1;
        var shown = Enumerable
            .Range(0, Labels.Length)
            .Where(label =>
                label == 0
                || runs.Select(run => run.Fields.GetValueOrDefault(Labels[label])).OfType<string>().Distinct().Count()
                    > 1
                || (label == 2 && runs.Exists(run => run.Fields.GetValueOrDefault(Labels[2], "1") != "1"))
            )
            .ToList();
        var isForecast =
            document.GetValueOrDefault("type") is "A69" or "A71"
            || (
                document.GetValueOrDefault("type") == "A65"
                && document.GetValueOrDefault("process.processType") != "A16"
            );
        foreach (var same in runs.GroupBy(run => (Name: NameOf(run), run.Unit)))
        {
            // Before October 2025 a quarter-hourly price beside an hourly one is that of another auction.
            var apart = Merged(same) is null
                ? same.GroupBy(run => run.Seconds)
                    .OrderByDescending(own => own.Key)
                    .Select(own => own.ToList())
                    .ToList()
                :
                [
                    [.. same],
                ];
            foreach (var (i, own) in apart.Index())
            {
                var name = apart.Count > 1 ? $"{same.Key.Name} PT{own[0].Seconds / 60}M" : same.Key.Name;
                var samples = Merged(own)
                    ?? throw new InputException($"{file}: the document gives '{name}' different values for one time.");
                var absent = samples
                    .Zip(samples.Skip(1), (a, b) => Math.Round((double)(b.Start - a.End) / (a.End - a.Start)))
                    .Sum();
                yield return new FoundSeries(
                    name,
                    hints.Unit is { } unit ? UnitText.Spelled(unit) : same.Key.Unit,
                    samples,
                    (int)Math.Max(absent, own.Sum(run => run.Missing))
                )
                {
                    Aliases =
                    [
                        own[0].Kind,
                        .. Labels
                            .Index()
                            .Where(label => own[0].Fields.ContainsKey(label.Item))
                            .Select(label => Word(label.Index, own[0].Fields[label.Item])),
                    ],
                    IsSecondary =
                        i > 0 || Publisher.IsSecondary(name) || name.EndsWith("consumption", StringComparison.Ordinal),
                    IsForecast = isForecast,
                };
            }
        }

        string NameOf(Run run) =>
            string.Join(
                    ' ',
                    shown
                        .Where(label => run.Fields.ContainsKey(Labels[label]))
                        .Select(label => Word(label, run.Fields[Labels[label]]))
                        .Prepend(run.Fields.ContainsKey(Labels[0]) ? "" : run.Kind)
                        .Append(isMixed && run.Fields.ContainsKey(Labels[^1]) ? "consumption" : "")
                )
                .Trim();

        static Sample[]? Merged(IEnumerable<Run> own) =>
            own.SelectMany(run => run.Samples).Distinct().OrderBy(sample => sample.Start).ToArray() is var all
            && all.Zip(all.Skip(1)).All(pair => pair.First.End <= pair.Second.Start)
                ? all
                : null;
    }

    private sealed record Run(
        string Kind,
        string Unit,
        Dictionary<string, string> Fields,
        double Seconds,
        List<Sample> Samples,
        int Missing
    );
}
