using System.Diagnostics;
using System.Globalization;
using System.Text;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Benchmarks;

internal static class ImportBenchmark
{
    public static void Run()
    {
        var (small, large) = (Seconds(1_000_000), Seconds(10_000_000));
        Console.WriteLine(
            $"a million rows {small:0.00} s, ten million {large:0.00} s: {large / small:0.0} times as long"
        );
    }

    // Synthetic minutes, as a German spreadsheet saves them.
    private static double Seconds(int rows)
    {
        var text = new StringBuilder("Zeit (UTC);Preis [€/MWh]\r\n");
        for (var i = 0; i < rows; i++)
        {
            text.Append(
                CultureInfo.InvariantCulture,
                $"{new DateTime(2000, 1, 1).AddMinutes(i):dd.MM.yyyy HH:mm};{i % 300},{i % 97:00}\r\n"
            );
        }

        var (bytes, started) = (Encoding.UTF8.GetBytes(text.ToString()), Stopwatch.GetTimestamp());
        var series = DataFileReader.Read(bytes, "synthetic.csv", new FileHints(), DateTimeZone.Utc).SelectSeries(null);
        return series.Samples.Length == rows
            ? Stopwatch.GetElapsedTime(started).TotalSeconds
            : throw new InvalidOperationException("Rows were lost.");
    }
}
