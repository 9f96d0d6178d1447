using System.Globalization;
using System.Text.RegularExpressions;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Tests.Imports;

/// <summary>The publishers' own files, against the figures that the README of the data gives for them.</summary>
[Needs(Prerequisite.SharedData)]
public partial class PublishedSampleTests
{
    // The README rounds means to four decimals, and extremes to six digits.
    private const double MeanTolerance = 1e-4;
    private const double RelativeExtremeTolerance = 1e-5;

    [Fact]
    public void Every_time_series_among_the_samples_has_the_figures_of_their_readme()
    {
        var documented = ReadDocumentedSeries();

        Assert.True(documented.Count >= 39, $"only {documented.Count} series");
        Assert.All(documented, AssertFileHasSeries);
    }

    [Theory]
    [InlineData("entsoe-xml/a44_de_2026-02_pt15m_two_sequences.xml", null, "EUR/MWh", 103.1097)]
    [InlineData(
        "entsoe-xml/a44_es_2025-10_switch_to_pt15m.xml",
        null,
        "EUR/MWh",
        ((192 * 86.6301) + (48 * 70.9319)) / 240
    )]
    [InlineData("entsoe-xml/a69_fi_2024-02_wind_solar_forecast.xml", "B19", "MW", 1316.5104)]
    [InlineData("entsoe-csv/new_prices_de_2025_two_sequences.csv", null, "EUR/MWh", 15.6270)]
    [InlineData("entsoe-csv/old_generation_pl_2022_ne.csv", "wind onshore", "MW", 1237.0625)]
    [InlineData("smard/prices_2024_german.csv", "Schweiz", "EUR/MWh", 90.3833)]
    [InlineData("smard/generation_2024_15min_german.csv", "Wind Onshore", "MWh", 1638.7852)]
    [InlineData("energy-charts/production_and_prices_de_2019.csv", "Day Ahead Auction", "EUR/MWh", 32.5176)]
    [InlineData("energy-charts/api_price_de_2024-10-27.json", null, "EUR/MWh", 90.3340)]
    [InlineData("bafu/2161_Abfluss_Tagesmittel.txt", null, "m3/s", 17.3986)]
    [InlineData("camels-ch/CAMELS_CH_obs_based_2268.txt", "discharge_vol", "m3/s", 2.9303)]
    [InlineData("nve/sildre_1.200.0_daily.csv", null, "m3/s", 1.9668)]
    [InlineData("nve/hydapi_observations.json", null, "m3/s", 1.9191)]
    [InlineData("nordpool/elspot_2019_hourly_eur.csv", "SYS", "EUR/MWh", 35.6444)]
    [InlineData("nordpool/api_prices_se4_2024-07-08.json", null, "EUR/MWh", 41.1896)]
    [InlineData("sfoe/ogd17_fuellungsgrad_speicherseen.csv", "TotalCH_speicherinhalt_gwh", "GWh", 4671.8954)]
    [InlineData(
        "regelleistung/RESULT_OVERVIEW_CAPACITY_MARKET_aFRR_2026-03-01_2026-03-31.xlsx",
        "germany average neg",
        "EUR/MW/h",
        11.8044
    )]
    [InlineData(
        "regelleistung/RESULT_OVERVIEW_CAPACITY_MARKET_FCR_2023-10-24_2023-10-24.xlsx",
        "switzerland price",
        "EUR/MW",
        53.0450
    )]
    public void A_case_gets_the_series_that_it_means_with_its_unit(
        string file,
        string? column,
        string unit,
        double mean
    )
    {
        var series = Open(file).SelectSeries(column);

        Assert.Equal(unit, series.Unit);
        Assert.Equal(mean, series.Samples.Average(sample => sample.Value), MeanTolerance);
    }

    [Theory]
    [InlineData("swissgrid/2015_PRL_SRL_TRL_Ergebnis.csv", "Secondary control Auction", 20063, 25.5617)]
    [InlineData("swissgrid/2015_PRL_SRL_TRL_Ergebnis.csv", "Tertiary Power DOWN blocks", 13, 5.1146)]
    [InlineData("swissgrid/2024_vorgezogene_beschaffung_ergebnis.csv", "SRL+", 4200, 13.4371)]
    [InlineData("swissgrid/2024_vorgezogene_beschaffung_ergebnis.csv", "SRL-", 4200, 30.9879)]
    [InlineData("regelleistung/ERGEBNISLISTE_ANONYM_SRL_2018-01-01.CSV", "NEG_NT", 1995, null)]
    public void A_list_of_bids_gives_what_was_awarded_and_its_price(
        string file,
        string product,
        double mw,
        double? price
    )
    {
        var bids = Open(file);

        var awarded = bids.SelectSeries($"awarded {product}").Samples;
        var prices = bids.SelectSeries($"mean price {product}").Samples;

        Assert.Equal(mw, awarded.Sum(sample => sample.Value));
        if (price is not null)
        {
            var payment = awarded.Zip(prices, (lotMw, lotPrice) => lotMw.Value * lotPrice.Value).Sum();
            Assert.Equal(price, Math.Round(payment / mw, 4));
        }
    }

    [Theory]
    [InlineData("entsoe-xml/ack_no_data_2016.xml")]
    [InlineData("entsoe-xml/ack_no_data_2026.xml")]
    public void An_answer_without_data_says_so(string file)
    {
        var answer = Open(file);

        var error = Assert.Throws<InputException>(() => answer.SelectSeries(null));

        Assert.Contains("No matching data", error.Message);
        Assert.Empty(answer.FindSeries(null));
    }

    [Fact]
    public void A_Norwegian_daily_mean_counts_from_midnight()
    {
        var series = Open("nve/hydapi_observations.json").SelectSeries(null);

        Assert.Equal(Instant.FromUtc(2023, 12, 31, 23, 0), series.Values.Start);
    }

    [Fact]
    public void A_damaged_file_gives_a_result_or_an_error_of_its_own()
    {
        var originals = ReadAllSampleFiles();
        var damage = new RandomDamage(seed: 8);
        for (var trial = 0; trial < 600; trial++)
        {
            var original = originals[trial % originals.Count];
            var damaged = damage.ApplyTo(original);

            var error = Record.Exception(() => ReadAndAssertSoundSeries(damaged));

            Assert.True(error is null or InputException, $"trial {trial}: {error}");

            // This message stands for an unexpected exception, which only the library for workbooks may throw.
            var isUnexpected = error is not null && error.Message.Contains("damaged or locked");
            var isWorkbook = original.AsSpan().StartsWith("PK"u8);
            Assert.True(!isUnexpected || isWorkbook, $"trial {trial}: {error?.Message}");
        }
    }

    private static DataFile Open(string file)
    {
        var bytes = DataFileReader.ReadBytes(Project.Shared($"data/formats/{file}"));
        return DataFileReader.Read(bytes, "sample", new FileHints(), DateTimeZoneProviders.Tzdb["CET"]);
    }

    private static List<DocumentedSeries> ReadDocumentedSeries()
    {
        var documented = new List<DocumentedSeries>();
        foreach (var line in File.ReadLines(Project.Shared("data/README.md")))
        {
            // The README gives the two resolutions of the Spanish file apart, but they are read as one series.
            var describesFile = line.StartsWith("- `", StringComparison.Ordinal);
            if (describesFile && !line.Contains("a44_es", StringComparison.Ordinal))
            {
                var file = line.Split('`')[1];
                documented.AddRange(SeriesFigures().Matches(line).Select(figures => ParseFigures(file, figures)));
            }
        }

        return documented;
    }

    private static DocumentedSeries ParseFigures(string file, Match figures)
    {
        string Text(string name) => figures.Groups[name].Value;
        double Number(string name) => double.Parse(Text(name), CultureInfo.InvariantCulture);

        var count = (int)Number("count");
        return new(file, count, Text("first"), Text("last"), Number("mean"), Number("min"), Number("max"));
    }

    private static void AssertFileHasSeries(DocumentedSeries expected)
    {
        var file = Open(expected.File);

        var report = ImportReport.Create(file, file.FindSeries(null));

        Assert.Contains(report.Series, series => HasFigures(series, expected));
    }

    private static bool HasFigures(SeriesSummary series, DocumentedSeries expected) =>
        series.Count == expected.Count
        && IsAt(series.First!.Value, expected.First)
        && IsAt(series.Last!.Value, expected.Last)
        && Math.Abs(series.Mean!.Value - expected.Mean) < MeanTolerance
        && IsNear(series.Min!.Value, expected.Min)
        && IsNear(series.Max!.Value, expected.Max);

    /// <param name="expected">A time in UTC, or for a daily series a date in Zurich.</param>
    private static bool IsAt(Instant time, string expected)
    {
        var isDate = !expected.Contains('T');
        var actual = isDate ? $"{time.InZone(Synthetic.Zurich).Date:R}" : $"{time:uuuu-MM-dd'T'HH:mm'Z'}";
        return actual == expected;
    }

    private static bool IsNear(double value, double expected) =>
        Math.Abs(value - expected) <= RelativeExtremeTolerance * Math.Abs(value);

    private static List<byte[]> ReadAllSampleFiles()
    {
        var publisherFolder = Path.GetDirectoryName(Project.Shared("data/formats/nve/hydapi_observations.json"))!;
        return Directory
            .GetFiles(Path.Combine(publisherFolder, ".."), "*", SearchOption.AllDirectories)
            .Where(path => !path.Contains("xsd", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(File.ReadAllBytes)
            .ToList();
    }

    private static void ReadAndAssertSoundSeries(byte[] bytes)
    {
        var file = DataFileReader.Read(bytes, "damaged", new FileHints(), Synthetic.Zurich);
        foreach (var series in file.Series)
        {
            var previousEnd = long.MinValue;
            foreach (var sample in series.Samples)
            {
                Assert.True(previousEnd <= sample.Start, "intervals overlap");
                Assert.True(sample.Start < sample.End, "an interval is empty");
                Assert.True(double.IsFinite(sample.Value), "a value is not finite");
                previousEnd = sample.End;
            }
        }
    }

    /// <summary>Matches <c>2 values, first 2024-01-01, last 2024-01-02, mean 1.5, min 1, max 2</c>.</summary>
    [GeneratedRegex(
        @"(?<count>\d+) values, first (?<first>\S+), last (?<last>\S+), "
            + @"mean (?<mean>\S+), min (?<min>\S+), max (?<max>-?\d+(?:\.\d+)?)"
    )]
    private static partial Regex SeriesFigures();

    /// <summary>The figures that the README gives for one series of a file.</summary>
    private sealed record DocumentedSeries(
        string File,
        int Count,
        string First,
        string Last,
        double Mean,
        double Min,
        double Max
    );
}
