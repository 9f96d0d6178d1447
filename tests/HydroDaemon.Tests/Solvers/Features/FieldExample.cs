using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Reading;

namespace HydroDaemon.Tests.Solvers.Features;

/// <summary>A change of one field of a small case, which alters the best plan.</summary>
/// <param name="Change">As <c>path=YAML</c>.</param>
/// <param name="Given">Edits of the same form that set the scene, and are made with and without the change.</param>
internal sealed record FieldExample(string Change, params string[] Given)
{
    // A storage that every solver accepts, with a negative price so that it sometimes wants to pump while it is full.
    private const string ExplicitCase = """
        horizon: {stageHours: [4, 4, 4], blocks: [0.5, 0.5], chronological: true}
        reservoirs: {lake: {max: 40, initial: 20, inflow: 12}}
        turbines: {unit: {from: lake, maxMw: 10}}
        pumps: {pump: {to: lake, maxMw: 12, efficiency: 0.8}}
        zones: {market: {price: spot}}
        scenarios:
          stages:
          - nodes: [{values: {spot: [20, 60]}}]
          - nodes: [{values: {spot: [10, 90]}}, {values: {spot: [-5, -8]}}]
          - nodes: [{values: {spot: [30, 70]}}, {values: {spot: [15, 25]}}]
        """;

    // For the fields that need a calendar. Its prices need no data.
    private const string LiveCase = """
        horizon: {timeZone: Europe/Zurich, step: week, stages: 3}
        reservoirs: {lake: {max: 4000, initial: 2000, inflow: 2, endValue: 40}}
        turbines: {unit: {from: lake, maxMw: 10}}
        zones: {market: {price: {default: 30, ranges: [{from: 2025-03-10, to: 2025-03-16, value: 80}]}}}
        """;

    public bool IsLive { get; init; }

    public IEnumerable<string> Fields => SchemaFields.SetBy(ToEdit(Change).Path, ToEdit(Change).Value);

    public Case CaseWithoutChange() => Read(Given);

    public Case CaseWithChange() => Read([.. Given, Change]);

    private static CaseEdit ToEdit(string text)
    {
        var parts = text.Split('=', 2);
        return new CaseEdit(parts[0], parts[1]);
    }

    private Case Read(string[] edits) =>
        CaseReader.Read(IsLive ? LiveCase : ExplicitCase, "example.yaml", [.. edits.Select(ToEdit)]);
}
