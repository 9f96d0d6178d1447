namespace HydroDaemon.Service.Storage.Decisions;

/// <summary>Tells which entries are withdrawn by their id. A withdrawal that is itself withdrawn has no effect.</summary>
internal sealed class WithdrawnIds
{
    private readonly Dictionary<string, JournalEntry> withdrawalById = [];

    /// <param name="withdrawals">The entries of withdrawals, in the order of the journal.</param>
    public WithdrawnIds(IEnumerable<JournalEntry> withdrawals)
    {
        // Only a later withdrawal can undo one, so going backwards settles each before it is used.
        foreach (var withdrawal in withdrawals.Reverse())
        {
            if (withdrawal.Replaces is { } id && !Contains(withdrawal))
            {
                withdrawalById.TryAdd(id, withdrawal);
            }
        }
    }

    public bool Contains(JournalEntry entry) => FindWithdrawalOf(entry) is not null;

    /// <summary>Retention frees an id for other entries, so a withdrawal counts only for one that came before it.</summary>
    public JournalEntry? FindWithdrawalOf(JournalEntry entry) =>
        withdrawalById.TryGetValue(entry.Id, out var withdrawal) && withdrawal.Position > entry.Position
            ? withdrawal
            : null;
}
