namespace HydroDaemon.Tests.Traits;

/// <summary>Does for one row of a theory what the attributes do for a whole test.</summary>
internal static class RowTraits
{
    public static TRow Needing<TRow>(this TRow row, Prerequisite prerequisite)
        where TRow : TheoryDataRowBase => row.WithTrait(NeedsAttribute.TraitName, prerequisite.ToString());

    public static TRow MarkedLong<TRow>(this TRow row)
        where TRow : TheoryDataRowBase => row.WithTrait(LongAttribute.TraitName, LongAttribute.TraitValue);
}
