namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the fields that many kinds of asset have.</summary>
internal sealed class AssetFields(Section root, Outlook outlook)
{
    public ValueReader Values { get; } = new(outlook);

    public LiveOutlook? Live => outlook as LiveOutlook;

    public List<string> Names(string section) => (root[section]?.Entries() ?? []).ConvertAll(item => item.Name);

    public int ZoneOf(Section asset) => asset["zone"]?.Reference(Names("zones"), "zone") ?? 0;

    public Value CostOf(Section asset) => Values.Signed(asset["cost"], ValueReader.Money) ?? Value.Zero;

    public Value Capacity(Section asset, string name = "maxMw") => Values.NonNegative(asset.Required(name), "MW")!;

    public string? MeterOf(Section machine) =>
        machine["meter"] is not { } meter ? null
        : Live?.Find(meter.Text()) is { Kind: SeriesKind.Output } series ? series.Name
        : throw meter.Error($"'{meter.Text()}' must be a series of kind output, in a live case.");
}
