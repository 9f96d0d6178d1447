namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the fields that many kinds of asset have.</summary>
internal sealed class AssetFieldReader(CaseSection root, HorizonSettings outlook)
{
    public ParameterReader Parameters { get; } = new(outlook);

    public LiveHorizon? Live => outlook as LiveHorizon;

    public List<string> NamesIn(string section) => (root[section]?.AsEntries() ?? []).ConvertAll(item => item.Name);

    public int ReadZone(CaseSection asset) => asset["zone"]?.AsIndexIn(NamesIn("zones"), "zone") ?? 0;

    public Parameter ReadCost(CaseSection asset) =>
        Parameters.ReadSigned(asset["cost"], ParameterReader.Money) ?? Parameter.Zero;

    public Parameter ReadCapacity(CaseSection asset, string name = "maxMw") =>
        Parameters.ReadNonNegative(asset.GetRequired(name), "MW")!;

    public string? ReadMeter(CaseSection machine) =>
        machine["meter"] is not { } meter ? null
        : Live?.FindSeries(meter.AsText()) is { Kind: SeriesKind.Output } series ? series.Name
        : throw meter.CreateError($"'{meter.AsText()}' must be a series of kind output, in a live case.");
}
