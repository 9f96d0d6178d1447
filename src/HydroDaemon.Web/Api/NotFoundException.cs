using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Web.Api;

/// <summary>A route names something that is not there.</summary>
internal sealed class NotFoundException(string message) : Exception(message)
{
    public static NotFoundException Of(string what, string name, IEnumerable<string> known) =>
        new($"there is no {what} '{Excerpt.Of(name)}'. {(known.Any() ? Spelling.Suggest(name, known) : "")}".TrimEnd());
}

/// <summary>Finds what a route names.</summary>
internal static class Lookups
{
    public static Case Case(this Station station, string name) =>
        station.Follower.Catalogue is var catalogue && catalogue.Find(name) is { } planningCase
            ? planningCase
            : throw NotFoundException.Of("case", name, catalogue.Cases.Select(one => one.Name));

    public static StoredPlan LastPlan(this Station station, string name) =>
        station.Keeper.LastPlan(station.Case(name).Name) ?? throw NoPlan(name);

    public static NotFoundException NoPlan(string name) =>
        new($"'{name}' has no plan yet. Its alerts say why, if one is overdue.");
}
