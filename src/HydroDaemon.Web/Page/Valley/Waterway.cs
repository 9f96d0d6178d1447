using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Web.Page.Valley;

/// <summary>A way for water between two places of a valley.</summary>
/// <remarks>
/// A place is the index of a reservoir. The index after the last reservoir is the river below them all.
/// </remarks>
internal sealed record Waterway(int Upper, int Lower, string Label, bool IsMachine)
{
    public static List<Waterway> ListAll(Portfolio portfolio)
    {
        var river = portfolio.Reservoirs.Count;
        var waterways = new List<Waterway>();
        foreach (var turbine in portfolio.Turbines)
        {
            var label = $"▼ {turbine.Name} {turbine.MaxMw.MaxValue:0.# MW}";
            foreach (var lower in turbine.To.Select(outlet => outlet.Reservoir).DefaultIfEmpty(river))
            {
                waterways.Add(new Waterway(turbine.From, lower, label, IsMachine: true));
            }
        }

        foreach (var pump in portfolio.Pumps)
        {
            var label = $"▲ {pump.Name} {pump.MaxMw.MaxValue:0.# MW}";
            waterways.Add(new Waterway(pump.To.Reservoir, pump.From?.Reservoir ?? river, label, IsMachine: true));
        }

        foreach (var gate in portfolio.Gates)
        {
            waterways.Add(new Waterway(gate.From, gate.To ?? river, $"gate {gate.Name}", IsMachine: false));
        }

        foreach (var (index, reservoir) in portfolio.Reservoirs.Index())
        {
            if (reservoir.SpillTo is not null)
            {
                waterways.Add(new Waterway(index, reservoir.SpillTo.Value, "spill", IsMachine: false));
            }
        }

        return waterways;
    }
}
