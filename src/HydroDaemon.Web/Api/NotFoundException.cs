using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Web.Api;

/// <summary>A route names something that is not there.</summary>
internal sealed class NotFoundException(string message) : Exception(message)
{
    /// <param name="kind">What was looked for, such as "case".</param>
    /// <param name="knownNames">The names to suggest instead.</param>
    public static NotFoundException ForName(string kind, string name, IEnumerable<string> knownNames)
    {
        var message = $"there is no {kind} '{Excerpt.Shorten(name)}'.";
        var suggestion = knownNames.Any() ? Spelling.Suggest(name, knownNames) : "";
        return new NotFoundException($"{message} {suggestion}".TrimEnd());
    }

    public static NotFoundException ForMissingPlan(string caseName) =>
        new($"'{caseName}' has no plan yet. Its alerts say why, if one is overdue.");

    public static NotFoundException ForMissingSchedule(string planId) =>
        new(
            $"the latest plan, '{planId}', was made by a release without schedules. "
                + "The next plan will have one; a replan-request makes it at once."
        );
}
