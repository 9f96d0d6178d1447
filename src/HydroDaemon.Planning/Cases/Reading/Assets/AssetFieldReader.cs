using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>Reads the fields that many kinds of asset share, and gives their readers what all of them need.</summary>
internal sealed class AssetFieldReader
{
    private readonly CaseSection root;

    public AssetFieldReader(CaseSection root, HorizonSettings horizon)
    {
        this.root = root;
        Live = horizon as LiveHorizon;
        Limits = new LimitChecker(horizon);
        Parameters = new ParameterReader(horizon, Limits);
    }

    /// <summary>The horizon of a live case, or null in an explicit one.</summary>
    public LiveHorizon? Live { get; }

    public LimitChecker Limits { get; }

    public ParameterReader Parameters { get; }

    /// <summary>
    /// Reads the water for one MWh of a turbine or pump, in the unit of its reservoir. For a volume that takes the
    /// machine's <c>kwhPerM3</c>. For energy it is that MWh itself, before any losses.
    /// </summary>
    public static double ReadUnitsPerMwh(CaseSection machine, StorageUnit unit)
    {
        if (!unit.IsVolume)
        {
            machine.RejectFields($"is for reservoirs in hm3, and this one is in {unit.Name}.", "kwhPerM3");
            return unit.ContentPerFlowHour;
        }

        var kwhPerM3 = machine.GetRequired("kwhPerM3", "a reservoir in hm3 needs it to turn water into energy");
        return 1 / (StorageUnit.MwhPerHm3AtOneKwhPerM3 * kwhPerM3.AsPositive());
    }

    /// <summary>Lists the names in a section at the top of the file, such as "zones", in the order of index.</summary>
    public List<string> NamesIn(string section) => root.EntriesOf(section).ConvertAll(entry => entry.Name);

    /// <summary>Reads the index of an asset's zone, which is the first zone by default.</summary>
    public int ReadZone(CaseSection asset) => asset["zone"]?.AsIndexIn(NamesIn("zones"), "zone") ?? 0;

    /// <summary>Reads an asset's cost per MWh, which is 0 by default.</summary>
    public Parameter ReadCost(CaseSection asset) =>
        Parameters.ReadSigned(asset["cost"], RequiredUnit.Price) ?? Parameter.Zero;

    /// <summary>Reads a power in MW that an asset must give.</summary>
    public Parameter ReadCapacity(CaseSection asset, string name = "maxMw") =>
        Parameters.ReadNonNegative(asset.GetRequired(name), RequiredUnit.Mw);

    /// <summary>Reads the name of the series that measures a machine's load, or returns null if it has none.</summary>
    public string? ReadMeter(CaseSection machine)
    {
        if (machine["meter"] is not { } meter)
        {
            return null;
        }

        var name = meter.AsText();
        if (Live?.FindSeries(name) is not { Kind: SeriesKind.Output })
        {
            throw meter.CreateError($"'{name}' must be a series of kind output, in a live case.");
        }

        return name;
    }
}
