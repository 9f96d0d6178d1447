namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>A case section is a map of a case file whose keys have all been found to be known.</summary>
/// <param name="owner">The field that holds the map. A missing entry is reported there.</param>
/// <param name="entries">The entries that are not empty, by their key.</param>
internal sealed class CaseSection(CaseField owner, Dictionary<string, CaseField> entries)
{
    /// <summary>The field of that name, or null if it is left out.</summary>
    public CaseField? this[string name] => entries.GetValueOrDefault(name);

    public bool Has(string name) => entries.ContainsKey(name);

    /// <summary>The field of that name, which must be given.</summary>
    /// <param name="name">The key of the field.</param>
    /// <param name="why">What to tell a user who left it out, if its name does not say enough.</param>
    public CaseField GetRequired(string name, string? why = null) => this[name] ?? throw CreateMissingError(name, why);

    /// <summary>The entries of the map of that name, or none if it is left out.</summary>
    public List<CaseField> EntriesOf(string name) => this[name]?.AsEntries() ?? [];

    /// <summary>The items of the list of that name, or none if it is left out.</summary>
    public List<CaseField> ItemsOf(string name) => this[name]?.AsList() ?? [];

    /// <summary>Reports the first of some fields that is given, since none of them may stand here.</summary>
    /// <param name="why">The error message, which follows the path of the field.</param>
    /// <param name="names">The keys of the fields.</param>
    public void RejectFields(string why, params string[] names)
    {
        foreach (var name in names)
        {
            if (this[name] is { } field)
            {
                throw field.CreateError(why);
            }
        }
    }

    /// <summary>Creates the exception for a field that is needed and left out.</summary>
    public InputException CreateMissingError(string name, string? why = null) =>
        owner.CreateError(why is null ? $"'{name}' is missing." : $"'{name}' is missing: {why}.");
}
