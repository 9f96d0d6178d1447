using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Web.Api;

/// <summary>Finds what a route of the page names.</summary>
internal static class Lookups
{
    public static Case Case(this Station station, string name) =>
        new CaseLookup(station.Follower, station.Plans).GetCase(name);

    public static StoredPlan LastPlan(this Station station, string name) =>
        station.Keeper.LastPlan(station.Case(name).Name) ?? throw NotFoundException.ForMissingPlan(name);
}
