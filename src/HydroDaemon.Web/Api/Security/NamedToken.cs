using HydroDaemon.Planning;
using HydroDaemon.Service.Ingestion.Senders;

namespace HydroDaemon.Web.Api.Security;

/// <summary>A token that stands for a person or a program, and has rights of its own.</summary>
/// <remarks>This is no record, since a record's text would show the secret.</remarks>
internal sealed class NamedToken(string name, IReadOnlyList<string> rights, string secret)
{
    private const int FieldCount = 3;
    private const int MaxNameLength = 200;

    private const StringSplitOptions TrimmedEntries =
        StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    private static readonly string[] KnownRights = [AccessPolicies.Read, .. Rights.All];

    public string Name => name;

    public IReadOnlyList<string> GrantedRights => rights;

    public string Secret => secret;

    /// <summary>Reads entries of the form <c>NAME RIGHT,RIGHT TOKEN</c>, which lines or semicolons separate.</summary>
    /// <exception cref="InputException">An entry is faulty. The error quotes none of it, since any word may be the token.</exception>
    public static List<NamedToken> ParseAll(string? text)
    {
        var lines = (text ?? "").Split('\n', TrimmedEntries).Where(line => !line.StartsWith('#'));
        var entries = lines.SelectMany(line => line.Split(';', TrimmedEntries));
        return [.. entries.Select((entry, index) => Parse(entry, number: index + 1))];
    }

    private static NamedToken Parse(string entry, int number)
    {
        var fields = entry.Split([' ', '\t'], TrimmedEntries);
        if (fields.Length != FieldCount || fields[0].Length > MaxNameLength || fields[0].Any(char.IsControl))
        {
            throw new InputException($"tokens: entry {number} is not of the form NAME RIGHT,RIGHT TOKEN.");
        }

        var rights = fields[1].Split(',');
        if (rights.Except(KnownRights).Any())
        {
            throw new InputException(
                $"tokens: entry {number} has an unknown right. There are {string.Join(", ", KnownRights)}."
            );
        }

        return new NamedToken(name: fields[0], rights, secret: fields[2]);
    }
}
