using Xunit.v3;

namespace HydroDaemon.Tests.Traits;

/// <summary>Marks a test that takes too long for the quick run. <c>tests/run.sh --all</c> and CI run it.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class LongAttribute : Attribute, ITraitAttribute
{
    public const string TraitName = "Duration";
    public const string TraitValue = "Long";

    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new(TraitName, TraitValue)];
}
