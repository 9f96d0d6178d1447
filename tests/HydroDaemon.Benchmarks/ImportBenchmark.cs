using System.Globalization;
using System.Text;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>Shows whether the time to read a data file grows in proportion to its rows.</summary>
internal static class ImportBenchmark
{
    public static void Run()
    {
        var small = MeasureSeconds(rows: 1_000_000);
        var large = MeasureSeconds(rows: 10_000_000);
        Console.WriteLine(
            $"a million rows {small:0.00} s, ten million {large:0.00} s: {large / small:0.0} times as long"
        );
    }

    private static double MeasureSeconds(int rows)
    {
        var bytes = CreateGermanCsv(rows);
        var (series, seconds) = Measure.Time(() =>
            DataFileReader.Read(bytes, "synthetic.csv", new FileHints(), DateTimeZone.Utc).SelectSeries(null)
        );
        if (series.Samples.Length != rows)
        {
            throw new InvalidOperationException("Rows were lost.");
        }

        return seconds;
    }

    /// <summary>Writes an arbitrary price for each minute, as a German spreadsheet would save it.</summary>
    private static byte[] CreateGermanCsv(int rows)
    {
        var start = new DateTime(2000, 1, 1);
        var text = new StringBuilder("Zeit (UTC);Preis [€/MWh]\r\n");
        for (var row = 0; row < rows; row++)
        {
            var euros = row % 300;
            var cents = row % 97;
            text.Append(
                CultureInfo.InvariantCulture,
                $"{start.AddMinutes(row):dd.MM.yyyy HH:mm};{euros},{cents:00}\r\n"
            );
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }
}
