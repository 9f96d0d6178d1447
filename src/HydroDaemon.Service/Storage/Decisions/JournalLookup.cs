using System.Globalization;
using HydroDaemon.Service.Storage.Databases;

namespace HydroDaemon.Service.Storage.Decisions;

/// <summary>Finds single entries of the journal, and those that record what people have decided.</summary>
internal sealed class JournalLookup(Database database)
{
    /// <summary>The SQL condition that a journal entry is a person's decision or an imported file.</summary>
    /// <remarks>It is spelled as in the partial index <c>journal_of_decisions</c>, so that the index is used.</remarks>
    public const string IsDecision = "type in ('bid-approval', 'import', 'override', 'release', 'withdrawal')";

    /// <summary>The SQL condition that a journal entry is a withdrawal.</summary>
    public const string IsWithdrawal = $"{IsDecision} and type = '{WithdrawalEntry.Type}'";

    private const string ImportPrefix = "import-";

    /// <summary>The id by which people name an entry. That of a file in the journal is not fit to be typed.</summary>
    public static string GetPublicId(JournalEntry entry) =>
        entry.Type == ImportEntry.Type ? $"{ImportPrefix}{entry.Position}" : entry.Id;

    public async Task<JournalEntry?> FindAsync(string id, CancellationToken cancellation)
    {
        var entries = await ListAsync("id = @id", new { id }, cancellation);
        return entries.SingleOrDefault();
    }

    /// <summary>Finds the message or the imported file that has a public id.</summary>
    public async Task<JournalEntry?> FindByPublicIdAsync(string id, CancellationToken cancellation)
    {
        var message = await FindAsync(id, cancellation);
        if (message is not null || ParseImportPosition(id) is not { } position)
        {
            return message;
        }

        const string IsImportAtPosition = $"position = @position and type = '{ImportEntry.Type}'";
        var imports = await ListAsync(IsImportAtPosition, new { position }, cancellation);
        return imports.SingleOrDefault();
    }

    /// <summary>Lists the withdrawals up to a position, in order.</summary>
    public Task<List<JournalEntry>> ListWithdrawalsAsync(long lastPosition, CancellationToken cancellation) =>
        ListAsync(
            $"{IsWithdrawal} and position <= @lastPosition order by position",
            new { lastPosition },
            cancellation
        );

    /// <summary>Lists the last approvals, overrides, releases, withdrawals and imported files, the latest first.</summary>
    public Task<List<JournalEntry>> ListLatestDecisionsAsync(int count, CancellationToken cancellation) =>
        ListAsync($"{IsDecision} order by position desc limit @count", new { count }, cancellation);

    private static long? ParseImportPosition(string id)
    {
        if (!id.StartsWith(ImportPrefix, StringComparison.Ordinal))
        {
            return null;
        }

        var digits = id[ImportPrefix.Length..];
        var isNumber = long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var position);
        return isNumber ? position : null;
    }

    private async Task<List<JournalEntry>> ListAsync(
        string condition,
        object parameters,
        CancellationToken cancellation
    )
    {
        var sql = $"{JournalRow.Select} where {condition}";
        var rows = await database.QueryListAsync<JournalRow>(sql, parameters, cancellation);
        return rows.ConvertAll(row => row.ToEntry());
    }
}
