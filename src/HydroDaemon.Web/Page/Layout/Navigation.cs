using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Projection;

namespace HydroDaemon.Web.Page.Layout;

internal static class Navigation
{
    /// <summary>
    /// Lists the links to the views. Those of a case are included if it is clear which case is meant.
    /// </summary>
    public static List<NavigationLink> ListLinks(CaseCatalogue catalogue, string? caseName, string? currentPath)
    {
        var planningCase = ChooseCase(catalogue, caseName);
        var links = new List<NavigationLink>();
        foreach (var view in ViewDefinition.All)
        {
            if (view.BelongsToCase && planningCase is null)
            {
                continue;
            }

            var path = planningCase is null ? view.RoutePattern : view.GetPath(planningCase.Name);
            links.Add(new NavigationLink(view.Title, path, IsCurrent: Uri.UnescapeDataString(path) == currentPath));
        }

        return links;
    }

    private static Case? ChooseCase(CaseCatalogue catalogue, string? caseName)
    {
        if (catalogue.Cases.Count == 1)
        {
            return catalogue.Cases[0];
        }

        return caseName is null ? null : catalogue.Find(caseName);
    }
}
