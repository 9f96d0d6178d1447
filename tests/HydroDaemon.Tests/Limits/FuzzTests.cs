using System.Text;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Tests.Limits;

/// <summary>Whatever a file holds, its reader gives a result or an <see cref="InputException"/>.</summary>
public class FuzzTests
{
    private static readonly string[] OddNumbers = Split(
        "|0|00|-1|1|2|13|24|25|31|53|60|99|0001|9999|10000|1e15|-1e15|1e-320|1e999|NaN|2147483648|99999999999999999999|٣"
    );

    private static readonly string[] OddCaseWords = Split(
        "~|[]|{}|[[]]|[{}]|[0]|[0, 0]|{a: 1}|''|\" \"|*a|&a|&a [*a]|<<|{<<: *a}|!!set|? |\"\\U00110000\"|\"\\ud800\"|\"\\0\"|%TAG|---"
            + "|P99999D|P99999W|P99999M|PT99999H|PT0S|9999-12-31|-9998-01-01|0000-01-01T00:00+18|02-29|24:00|true|hour|month"
            + "|{series: spot}|{default: 0, ranges: []}|{byMonth: []}|{default: 1, ranges: [{from: 0001-01-01, to: 9999-12-31, value: 0}]}"
    );

    private static readonly string[] OddTableWords = Split(
        "\"|;|,|\t|\n|#|-|24:00|2A|0001-01-01|9999-12-31|9999-12-31T23:59-18:00|2025-W53|29.02.2025|2025-03-30 02:30|+99:00|UTC+99"
            + "|CEST|Europe/Oslo|PM|[]|{}|null|[[]]|\"\\ud800\"|PT0S|P9999Y|P99999999999D|PT9999999999999H|-P1D|MWh|l/s"
    );

    private static readonly string[] Tables =
    [
        "time,price [EUR/MWh]\n2025-03-30T00:00Z,1.5\n2025-03-30T01:00Z,-2\n2025-03-30T02:00+00:00,3\n",
        "Titel\nDatum;Zeit;Q\n;;l/s\n26.10.2025;01:00;1.234,5\n26.10.2025;02:00;2\n26.10.2025;02:00;3\n26.10.2025;03:00;4\n",
        "MTU (CET/CEST),Area,MW\n01.01.2025 00:00 - 01.01.2025 01:00,CH,5\n01.01.2025 01:00 - 01.01.2025 02:00,CH,6\n",
        "date\thour\tvalue\n1/13/2025\t1\t5\n1/13/2025\t2\t6\n1/14/2025\t24\t7\n",
        "year,month,day,flow\n2025,1,30,5\n2025,1,31,6\n2025,2,1,7\n",
        "week,a,time,b\n2025-W01,1,Jan 5 2025 3:00 PM,2\n2025-W02,3,Jan 5 2025 4:00 PM,4\n",
        "time,v\n45658.25,1\n45658.5,2\n45658.75,3\n",
        $"date,{string.Join(',', Enumerable.Range(1, 24))}\n2025-01-01,{string.Join(',', Enumerable.Range(50, 24))}\n",
        """{"unit": "MW", "unix_seconds": [1735689600, 1735693200], "types": [{"name": "Wind", "data": [1, null]}]}""",
        """[{"start": "2025-01-01T00:00Z", "end": "2025-01-01T01:00Z", "price": {"CH": 5}}, ["2025-01-02", 6]]""",
        "<table><tr><th>Date</th><th>Price</th></tr><tr><td>01-01-2025</td><td>5,5</td></tr><tr><td>13-01-2025<td>6</table>",
        """
            <Publication_MarketDocument><type>A44</type><TimeSeries><curveType>A03</curveType><Period>
            <timeInterval><start>2025-01-01T00:00Z</start><end>2025-01-03T00:00Z</end></timeInterval>
            <resolution>P1D</resolution>
            <Point><position>1</position><price.amount>5</price.amount></Point>
            </Period></TimeSeries></Publication_MarketDocument>
            """,
    ];

    [Fact]
    public void A_mutated_case_gives_a_case_or_an_error_of_its_own()
    {
        var examples = Directory.GetFiles(Project.File("config"), "*.yaml").Order().Select(File.ReadAllText);
        string[] originals = [.. examples, Synthetic.Valley, Synthetic.Plant + Synthetic.ReserveDearInNovember];

        var failures = Fuzz(originals, OddCaseWords, bytes => Case.Parse(TextFile.Decode(bytes), "case.yaml"));

        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
    }

    [Fact]
    public void A_mutated_table_gives_series_or_an_error_of_its_own()
    {
        var failures = Fuzz(Tables, OddTableWords, ReadTable);

        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
    }

    private static string[] Split(string words) => words.Split('|');

    private static void ReadTable(byte[] bytes)
    {
        var file = DataFileReader.Read(bytes, "sample", new FileHints(), Synthetic.Zurich);
        var series = file.FindSeries(column: null);
        WireJson.Write(ImportReport.Create(file, series));
        Assert.All(series.SelectMany(found => found.Samples), sample =>
            Assert.True(double.IsFinite(sample.Value) && sample.Start < sample.End)
        );
    }

    /// <summary>Returns one text for each kind of failure.</summary>
    private static List<string> Fuzz(string[] originals, string[] oddWords, Action<byte[]> read)
    {
        var mutator = new TextMutator(seed: 20, [.. OddNumbers, .. oddWords]);
        var failures = new Dictionary<string, string>();
        for (var round = 0; round < TextMutator.Rounds; round++)
        {
            var bytes = mutator.Mutate(originals[round % originals.Length]);
            var error = Record.Exception(() => read(bytes));

            // The reader of data files has these words for an exception that it did not expect.
            if (error is not (null or InputException) || error?.Message.Contains("damaged or locked") == true)
            {
                var kind =
                    error is InputException ? string.Concat(error.Message.Where(char.IsLetter)) : error.StackTrace!;
                failures.TryAdd(kind, $"Round {round}: {error}\n{Encoding.UTF8.GetString(bytes)}");
            }
        }

        return [.. failures.Values];
    }
}
