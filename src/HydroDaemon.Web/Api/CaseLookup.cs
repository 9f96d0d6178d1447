using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Web.Api;

/// <summary>Finds the case that a route names, or throws a <see cref="NotFoundException"/>.</summary>
internal sealed class CaseLookup(JournalProjector projector, PlanStore plans)
{
    public Case GetCase(string name)
    {
        var catalogue = projector.Catalogue;
        var knownNames = catalogue.Cases.Select(planningCase => planningCase.Name);
        return catalogue.Find(name) ?? throw NotFoundException.ForName("case", name, knownNames);
    }

    public async Task<StoredPlan> GetLatestPlanAsync(string name, CancellationToken cancellation) =>
        await plans.FindLatestAsync(GetCase(name).Name, cancellation) ?? throw NotFoundException.ForMissingPlan(name);
}
