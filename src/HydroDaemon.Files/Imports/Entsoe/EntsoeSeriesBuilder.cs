using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;

namespace HydroDaemon.Files.Imports.Entsoe;

/// <summary>Names the periods of an ENTSO-E document, and joins those of the same name and unit into series.</summary>
internal sealed class EntsoeSeriesBuilder(string file, List<EntsoePeriod> periods, bool isForecast, FileHints hints)
{
    private const string ConsumptionSuffix = "consumption";
    private const string FirstAuction = "1";

    private readonly List<EntsoeLabel> labelsInNames = [.. EntsoeLabel.All.Where(label => IsNeeded(label, periods))];

    // The suffix is needed only to tell consumption from the generation beside it.
    private readonly bool hasGeneration = !periods.TrueForAll(EntsoeLabel.ConsumingZone.IsIn);

    public List<FoundSeries> Build()
    {
        var series = new List<FoundSeries>();
        foreach (var group in periods.GroupBy(period => (Name: CreateName(period), period.Unit)))
        {
            series.AddRange(JoinPeriods(group.Key.Name, [.. group]));
        }

        return series;
    }

    /// <summary>Whether a label belongs in the names. Most do only if they differ within the document.</summary>
    private static bool IsNeeded(EntsoeLabel label, List<EntsoePeriod> periods)
    {
        var codes = periods.Select(label.FindCode).OfType<string>().Distinct().ToList();
        var showsLaterAuction = label == EntsoeLabel.Sequence && codes.Exists(code => code != FirstAuction);
        return codes.Count > 1 || label == EntsoeLabel.ProductionType || showsLaterAuction;
    }

    /// <summary>Creates a name such as "price sequence 2" or "Hydro Pumped Storage B10 consumption".</summary>
    private string CreateName(EntsoePeriod period)
    {
        var words = new List<string>();
        if (!EntsoeLabel.ProductionType.IsIn(period))
        {
            words.Add(period.Kind);
        }

        words.AddRange(DescribeLabels(labelsInNames, period));
        if (hasGeneration && EntsoeLabel.ConsumingZone.IsIn(period))
        {
            words.Add(ConsumptionSuffix);
        }

        return string.Join(' ', words).Trim();
    }

    private static IEnumerable<string> DescribeLabels(IEnumerable<EntsoeLabel> labels, EntsoePeriod period) =>
        labels.Select(label => label.Describe(period)).OfType<string>();

    /// <summary>Joins periods into one series, or into one for each resolution if they overlap.</summary>
    private IEnumerable<FoundSeries> JoinPeriods(string name, List<EntsoePeriod> parts)
    {
        if (MergeSamples(parts) is { } samples)
        {
            yield return CreateSeries(name, parts, samples, isOtherAuction: false);
            yield break;
        }

        // Before October 2025, a quarter-hourly price beside an hourly one is that of another auction.
        var resolutions = parts.GroupBy(part => part.ResolutionSeconds).OrderByDescending(group => group.Key).ToList();
        foreach (var (index, resolution) in resolutions.Index())
        {
            var fullName = resolutions.Count > 1 ? $"{name} PT{resolution.Key / Seconds.PerMinute}M" : name;
            var ownSamples = MergeSamples(resolution)
                ?? throw new InputException($"{file}: the document gives '{fullName}' different values for one time.");
            yield return CreateSeries(fullName, [.. resolution], ownSamples, isOtherAuction: index > 0);
        }
    }

    /// <summary>Puts the samples of periods in order, without exact repeats. Returns null if others overlap.</summary>
    private static Sample[]? MergeSamples(IEnumerable<EntsoePeriod> parts)
    {
        var samples = parts.SelectMany(part => part.Samples).Distinct().OrderBy(sample => sample.Start).ToArray();
        for (var index = 1; index < samples.Length; index++)
        {
            if (samples[index].Start < samples[index - 1].End)
            {
                return null;
            }
        }

        return samples;
    }

    private FoundSeries CreateSeries(string name, List<EntsoePeriod> parts, Sample[] samples, bool isOtherAuction)
    {
        var first = parts[0];
        var unit = hints.Unit is null ? first.Unit : UnitText.NormalizeSpelling(hints.Unit);

        // Each count misses some gaps: those at the two ends of the series, or those between periods.
        var missing = Math.Max(CountIntervalsBetween(samples), parts.Sum(part => part.Missing));
        var isConsumption = name.EndsWith(ConsumptionSuffix, StringComparison.Ordinal);
        return new FoundSeries(name, unit, samples, (int)missing)
        {
            Aliases = [first.Kind, .. DescribeLabels(EntsoeLabel.All, first)],
            IsSecondary = isOtherAuction || isConsumption || Publisher.IsSecondarySeries(name),
            IsForecast = isForecast,
        };
    }

    /// <summary>Counts the intervals that fit into the gaps between samples.</summary>
    private static double CountIntervalsBetween(Sample[] samples)
    {
        var count = 0.0;
        for (var index = 1; index < samples.Length; index++)
        {
            var before = samples[index - 1];
            var gap = samples[index].Start - before.End;
            count += Math.Round((double)gap / (before.End - before.Start));
        }

        return count;
    }
}
