using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>Reads a gate, and records where its water goes.</summary>
internal sealed class GateReader(AssetFieldReader fields, WaterwayNetwork waterways)
{
    private readonly ParameterReader parameters = fields.Parameters;

    public Gate Read(CaseField field)
    {
        var section = field.AsSection("from", "to", "minFlow", "maxFlow", "cost", "travelHours");
        var from = waterways.Resolve(section.GetRequired("from"));
        var to = waterways.ConnectIfGiven(from, section["to"]);
        var flowUnit = waterways.UnitOf(from).FlowUnit;
        var gate = new Gate(
            field.Name,
            from,
            to,
            MinFlow: parameters.ReadNonNegative(section["minFlow"], flowUnit) ?? Parameter.Zero,
            MaxFlow: parameters.ReadNonNegative(section["maxFlow"], flowUnit),
            Cost: parameters.ReadNonNegative(section["cost"], RequiredUnit.Any) ?? Parameter.Zero,
            TravelHours: WaterwayNetwork.ReadTravelHours(section["travelHours"], section["to"])
        );
        fields.Limits.RequireAtMost(section["minFlow"], gate.MinFlow, "maxFlow", gate.MaxFlow);
        return gate;
    }
}
