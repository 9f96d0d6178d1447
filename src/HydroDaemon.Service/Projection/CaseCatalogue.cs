using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Service.Projection;

/// <summary>The cases in force. A catalogue never changes, so any thread may read it.</summary>
internal sealed class CaseCatalogue
{
    private readonly Dictionary<string, Case> casesByName = [];
    private readonly Dictionary<string, Case> firstCaseBySeries = [];

    public CaseCatalogue(IReadOnlyList<Case> cases)
    {
        Cases = cases;
        foreach (var planningCase in cases)
        {
            casesByName.Add(planningCase.Name, planningCase);
            foreach (var series in planningCase.Live.Series)
            {
                firstCaseBySeries.TryAdd(series.Name, planningCase);
            }
        }
    }

    public IReadOnlyList<Case> Cases { get; }

    public static InputException CreateUnknownNameError(string what, string name, IEnumerable<string> knownNames) =>
        new($"there is no {what} '{name}'. {Spelling.Suggest(name, knownNames)}");

    public Case? Find(string name) => casesByName.GetValueOrDefault(name);

    public LiveHorizon? FindHorizonWithSeries(string series) => firstCaseBySeries.GetValueOrDefault(series)?.Live;

    /// <exception cref="InputException">There is no such case.</exception>
    public Case GetByName(string name) => Find(name) ?? throw CreateUnknownNameError("case", name, casesByName.Keys);

    /// <summary>The horizon of the first case that has a series. It gives the series' definition and time zone.</summary>
    /// <exception cref="InputException">No case has the series.</exception>
    public LiveHorizon GetHorizonWithSeries(string series) =>
        firstCaseBySeries.TryGetValue(series, out var planningCase)
            ? planningCase.Live
            : throw CreateUnknownNameError("series", series, firstCaseBySeries.Keys);
}
