using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Service.Projection;

/// <summary>The cases in force.</summary>
internal sealed class CaseCatalogue(IReadOnlyList<Case> cases)
{
    private readonly Dictionary<string, Case> byName = cases.ToDictionary(planningCase => planningCase.Name);
    private readonly Dictionary<string, Case> bySeries = cases
        .SelectMany(planningCase => planningCase.Live.Series.Select(series => (series.Name, planningCase)))
        .DistinctBy(series => series.Name)
        .ToDictionary();

    public IReadOnlyList<Case> Cases => cases;

    public Case? Find(string name) => byName.GetValueOrDefault(name);

    /// <summary>That of the first case that has a series.</summary>
    public LiveHorizon GetHorizonWithSeries(string series) =>
        (bySeries.GetValueOrDefault(series) ?? throw Unknown("series", series, bySeries.Keys)).Live;

    public Case GetByName(string name) => Find(name) ?? throw Unknown("case", name, byName.Keys);

    public static InputException Unknown(string what, string name, IEnumerable<string> known) =>
        new($"there is no {what} '{name}'. {Spelling.Suggest(name, known)}");
}
