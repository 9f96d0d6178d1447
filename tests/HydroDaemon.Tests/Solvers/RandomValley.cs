namespace HydroDaemon.Tests.Solvers;

/// <summary>Turns the plant of a <see cref="RandomCase"/> into a valley, with one or two lakes above its own.</summary>
internal sealed class RandomValley
{
    private const string EfficiencyCurve =
        ", efficiencyCurve: [{mw: 3, efficiency: 0.7}, {mw: 8, efficiency: 0.95}, {mw: 20, efficiency: 0.85}]";

    private readonly RandomDraws draws;
    private readonly string travelTimeField;
    private readonly bool hasSideLake;
    private readonly bool hasHead;
    private readonly string autoregressionField;

    public RandomValley(RandomDraws draws)
    {
        this.draws = draws;
        travelTimeField = draws.Maybe(0.4, $", travelHours: {draws.Between(1, 40)}");
        hasSideLake = draws.WithProbability(0.5);
        hasHead = draws.WithProbability(0.3);
        autoregressionField = draws.Maybe(0.3, ", autoregression: {coefficient: 0.4, lastInflow: 50}");
    }

    public string AddTo(string plant)
    {
        var text = plant.ReplaceOnce("  lake: {", DrawUpperLakes() + "  lake: {");
        text = text.ReplaceOnce("  t1: {", DrawUpperTurbines() + "  t1: {");
        text = text.ReplaceOnce("pumps:\n", "pumps:\n" + DrawPump());
        text = text.ReplaceOnce("lines:\n", DrawGates() + DrawContracts() + "lines:\n");

        // A plant may have no line and any number of reserve products, so these three edits apply wherever they match.
        text = text.Replace("ab: {", "ab: {loss: 0.05, ");
        text = text.Replace("turbines: [t1]", DrawReservePool());
        text = text.Replace("direction: symmetric", "direction: symmetric" + DrawActivation());

        return text.ReplaceOnce("kind: nested", draws.OneOf("kind: nested", "kind: total"));
    }

    private string DrawUpperLakes()
    {
        var fields = $"max: 400, initial: {draws.Between(0, 300)}";
        fields += ", inflow: {series: rain, scale: 0.5}, spillTo: lake";
        fields += $", endValue: {draws.Between(0, 90)}";
        fields += draws.Maybe(0.3, ", spillTravelHours: 5");
        fields += draws.Maybe(0.3, ", minOutflow: 15");
        fields += draws.Maybe(0.2, ", floodRoom: 80");
        fields += draws.Maybe(0.2, ", maxFallPerDay: 150");
        fields += draws.Maybe(0.2, ", maxRisePerDay: 60");
        fields += draws.Maybe(0.2, ", endMin: 100");
        fields += autoregressionField;
        if (hasHead)
        {
            fields += ", levelCurve: [{m: 100, content: 0}, {m: 130, content: 400}]";
        }

        var sideLake = hasSideLake ? "  side: {max: 150, initial: 70, inflow: 20, endValue: 30}\n" : "";
        return $"  top: {{{fields}}}\n{sideLake}";
    }

    private string DrawUpperTurbines()
    {
        var fields = $"from: top, to: lake, maxMw: {draws.Between(10, 25)}, minMw: {draws.Between(0, 7)}";
        fields += travelTimeField;
        fields += draws.Maybe(0.4, EfficiencyCurve);
        if (hasHead)
        {
            fields += ", head: {nominalM: 80, tailwaterM: 40}";
        }

        var sideTurbine = hasSideLake ? "  t4: {from: side, to: top, maxMw: 6}\n" : "";
        return $"  t0: {{{fields}}}\n{sideTurbine}";
    }

    private string DrawPump()
    {
        var fields = $"to: top, from: lake, maxMw: {draws.Between(2, 15)}, efficiency: 0.8, gridFee: 2";
        fields += draws.Maybe(0.5, ", reverses: t0");
        return $"  back: {{{fields}}}\n";
    }

    private string DrawGates() =>
        draws.Maybe(0.4, "gates:\n  bypass: {from: top, to: lake, maxFlow: 60, minFlow: 4, travelHours: 2}\n");

    private string DrawContracts()
    {
        var fields = "mw: 4, price: 50" + draws.Maybe(0.7, ", shortfallCost: 90");
        return draws.Maybe(0.4, $"contracts:\n  town: {{{fields}}}\n");
    }

    private string DrawReservePool()
    {
        var machines = draws.OneOf("turbines: [t1]", "turbines: [t0, t1]", "turbines: [t0, t1], pumps: [back]");
        return machines + draws.Maybe(0.3, ", sustainHours: 4");
    }

    private string DrawActivation() => draws.Maybe(0.4, ", activation: {up: 0.2, down: 0.05, upPrice: 90}");
}
