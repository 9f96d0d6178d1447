using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Plans;

/// <summary>
/// Makes variants of one plant, on synthetic series or on real ones. It has a lake of 100 hm³, a turbine of 24 to 120
/// MW, monthly symmetric reserve, and a wind park on the same grid connection of 130 MW.
/// </summary>
internal sealed record AlpinePlant(CaseFile Original, string Text, bool IsReal)
{
    private static readonly string SyntheticText =
        Plant.ReplaceOnce("price: spot}", "price: spot, maxSellMw: 130}")
        + Reserve
        + "renewables:\n  park: {availableMw: wind}";

    private static readonly Lazy<CaseFile> Valais = new(() =>
        CaseFile.Load(Project.Shared("cases/valais-reserve.yaml"))
    );

    /// <summary>The year in which the plant is planned.</summary>
    public int Year => IsReal ? 2019 : 2025;

    public static AlpinePlant Create(bool isReal)
    {
        var file = isReal ? Valais.Value : File(SyntheticText);
        return new AlpinePlant(file, file.Text, isReal);
    }

    public AlpinePlant WithoutReserve()
    {
        var productLine = Text.Split('\n').Single(line => line.Contains("secondary"));
        return Edit(productLine + "\n", "");
    }

    public AlpinePlant WithInflowScale(double scale) =>
        IsReal
            ? Edit("scale: 0.66", $"scale: {scale}")
            : Edit("inflow: river", $"inflow: {{series: river, scale: {scale}}}");

    /// <summary>Sets the reserve price for the January after <see cref="Year"/>, and no other month.</summary>
    public AlpinePlant WithJanuaryReservePrice(double price)
    {
        var defaultPrice = IsReal ? 25 : 45;
        var january = $"{{from: {Year + 1}-01-01, to: {Year + 1}-01-31, value: {price}}}";
        return Edit($"price: {defaultPrice},", $"price: {{default: {defaultPrice}, ranges: [{january}]}},");
    }

    /// <summary>Doubles the real park. The synthetic one is large enough to crowd the connection as it is.</summary>
    public AlpinePlant WithLargePark() => IsReal ? Edit("scale: 0.001", "scale: 0.002") : this;

    /// <summary>Makes the park too dear to run. It stays in the case, so that the scenarios stay the same.</summary>
    public AlpinePlant WithIdlePark() => Edit("park: {availableMw: ", "park: {cost: 10000, availableMw: ");

    public AlpinePlant WithConnection(int maxSellMw) => Edit("maxSellMw: 130", $"maxSellMw: {maxSellMw}");

    public CaseFile Load() => Original with { Case = Case.Parse(Text, Original.Path) };

    /// <summary>Plans at 14:00 on a day of <see cref="Year"/>, such as 05-02, from a level measured then.</summary>
    public Plan Solve(string day, double levelHm3)
    {
        var file = Load();
        var now = $"{Year}-{day}T14:00";
        var inputs = Known(file, now) with { Levels = [new MeasuredLevel("lake", At(now), levelHm3)] };
        return Planner.Solve(file.Case, inputs, new SolveOptions());
    }

    private AlpinePlant Edit(string passage, string replacement) =>
        this with
        {
            Text = Text.ReplaceOnce(passage, replacement),
        };
}
