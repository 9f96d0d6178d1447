using Xunit.v3;

namespace HydroDaemon.Tests.Traits;

/// <summary>Declares what a test needs, so that it is skipped where one of those things is missing.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class NeedsAttribute(params Prerequisite[] prerequisites) : Attribute, ITraitAttribute
{
    public const string TraitName = "Needs";

    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() =>
        [.. prerequisites.Select(prerequisite => KeyValuePair.Create(TraitName, prerequisite.ToString()))];
}
