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
    [Fact]
    public void Every_time_series_among_the_samples_has_the_figures_of_their_readme()
    {
        var checks = (
            from line in File.ReadLines(Project.Shared("data/README.md"))
            where line.StartsWith("- `", StringComparison.Ordinal) && !line.Contains("a44_es", StringComparison.Ordinal)
            from Match facts in Facts().Matches(line)
            select (File: line.Split('`')[1], Facts: facts.Groups)
        ).ToList();

        Assert.True(checks.Count >= 39, $"only {checks.Count} series");
        Assert.All(checks, check =>
        {
            var (facts, file) = (check.Facts, Open(check.File));
            var isDay = facts[2].Length == 10;
            Assert.Contains(ImportReport.Create(file, file.FindSeries(null)).Series, series =>
                series.Count == Number(facts[1])
                && (Text(series.First), Text(series.Last)) == (facts[2].Value, facts[3].Value)
                && Math.Abs(series.Mean!.Value - Number(facts[4])) < 1e-4
                && IsNear(series.Min, facts[5])
                && IsNear(series.Max, facts[6])
            );

            string Text(Instant? time) =>
                isDay ? $"{time!.Value.InZone(Synthetic.Zurich).Date:R}" : $"{time:uuuu-MM-dd'T'HH:mm'Z'}";
        });

        static bool IsNear(double? value, Group text) =>
            Math.Abs(value!.Value - Number(text)) <= 1e-5 * Math.Abs(value.Value);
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
        Assert.Equal(mean, series.Samples.Average(sample => sample.Value), 1e-4);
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
        var (awarded, prices) = (
            Open(file).SelectSeries($"awarded {product}").Samples,
            Open(file).SelectSeries($"mean price {product}").Samples
        );

        Assert.Equal(mw, awarded.Sum(sample => sample.Value));
        Assert.Equal(
            price,
            price is null ? null : Math.Round(awarded.Zip(prices, (a, b) => a.Value * b.Value).Sum() / mw, 4)
        );
    }

    [Theory]
    [InlineData("entsoe-xml/ack_no_data_2016.xml")]
    [InlineData("entsoe-xml/ack_no_data_2026.xml")]
    public void An_answer_without_data_says_so(string file)
    {
        Assert.Empty(Open(file).FindSeries(null));
        Assert.Contains("No matching data", Assert.Throws<InputException>(() => Open(file).SelectSeries(null)).Message);
    }

    [Fact]
    public void A_Norwegian_daily_mean_counts_from_midnight() =>
        Assert.Equal(
            Instant.FromUtc(2023, 12, 31, 23, 0),
            Open("nve/hydapi_observations.json").SelectSeries(null).Values.Start
        );

    [Fact]
    public void A_damaged_file_gives_a_result_or_an_error_of_its_own()
    {
        var samples = Directory
            .GetFiles(
                Path.GetDirectoryName(Project.Shared("data/formats/nve/hydapi_observations.json")) + "/..",
                "*",
                SearchOption.AllDirectories
            )
            .Where(path => !path.Contains("xsd", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(File.ReadAllBytes)
            .ToList();
        var (random, letters) = (new Random(8), "0123456789\"',;:.-+/\n\t <>[]{}eZ\0ÿ"u8.ToArray());
        for (var i = 0; i < 600; i++)
        {
            var bytes = samples[i % samples.Count].ToList();
            for (var k = random.Next(1, 6); k > 0 && bytes.Count > 2; k--)
            {
                var at = random.Next(Math.Min(bytes.Count, random.Next(2) == 0 ? 2000 : int.MaxValue));
                var length = Math.Min(bytes.Count - at, random.Next(10) == 0 ? int.MaxValue : random.Next(30));
                byte[] put = random.Next(3) switch
                {
                    0 => [],
                    1 => [.. bytes[at..(at + length)], .. bytes[at..(at + length)]],
                    _ => random.GetItems(letters, 2),
                };
                bytes = [.. bytes[..at], .. put, .. bytes[(at + length)..]];
            }

            var error = Record.Exception(() =>
                Assert.All(
                    DataFileReader.Read([.. bytes], "damaged", new FileHints(), Synthetic.Zurich).Series,
                    series =>
                        Assert.True(
                            series
                                .Samples.Select(
                                    (one, k) =>
                                        one.Start < one.End
                                        && double.IsFinite(one.Value)
                                        && (k == 0 || series.Samples[k - 1].End <= one.Start)
                                )
                                .All(isSound => isSound)
                        )
                )
            );
            Assert.True(error is null or InputException, $"trial {i}: {error}");
            Assert.True(
                error?.Message.Contains("damaged or locked") != true || samples[i % samples.Count][0] == 'P',
                $"trial {i}: {error?.Message}"
            );
        }
    }

    private static double Number(Group text) => double.Parse(text.Value, CultureInfo.InvariantCulture);

    private static DataFile Open(string file) =>
        DataFileReader.Read(
            DataFileReader.ReadBytes(Project.Shared($"data/formats/{file}")),
            "sample",
            new FileHints(),
            DateTimeZoneProviders.Tzdb["CET"]
        );

    [GeneratedRegex(@"(\d+) values, first (\S+), last (\S+), mean (\S+), min (\S+), max (-?\d+(?:\.\d+)?)")]
    private static partial Regex Facts();
}
