namespace HydroDaemon.Planning.Cases;

/// <summary>The features that a specialised solver supports. It must refuse a portfolio that has any other.</summary>
internal sealed class FeatureSet(params Feature[] supported)
{
    private readonly HashSet<Feature> supported = [.. supported];

    /// <summary>These features and some more.</summary>
    public FeatureSet With(params Feature[] more) => new([.. supported, .. more]);

    /// <summary>The first feature of a portfolio that is not among these, or null if all are supported.</summary>
    public Feature? FindUnsupported(Portfolio portfolio) =>
        Feature.UsedBy(portfolio).FirstOrDefault(feature => !supported.Contains(feature));
}
