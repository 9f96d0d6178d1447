using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>Keeps the site up with the journal, whichever instance wrote to it, and notes which cases have news.</summary>
internal sealed class JournalProjector(Journal journal, HistoryStore histories)
{
    private readonly JournalProjection site = new(histories.Get);
    private readonly Lock guard = new();
    private readonly Dictionary<string, Duration> news = [];

    /// <summary>The cases as of the last look at the journal.</summary>
    public CaseCatalogue Catalogue => site.Catalogue;

    /// <summary>Checks a message without waiting for the journal. If it fails, another instance may just have added what it needs.</summary>
    public JournalEntry Admit(Contracts.Message message, Instant now)
    {
        try
        {
            return new MessageValidator(site).Admit(message, now);
        }
        catch (Planning.InputException)
        {
            CatchUp();
            return new MessageValidator(site).Admit(message, now);
        }
    }

    /// <returns>The cases as the journal has them now.</returns>
    public CaseCatalogue CatchUp() => Read(current => current.Catalogue);

    /// <summary>Looks at the site as the journal has it now.</summary>
    public T Read<T>(Func<JournalProjection, T> look)
    {
        lock (guard)
        {
            foreach (var entry in journal.After(site.Position))
            {
                var change = site.Apply(entry);
                foreach (var planningCase in site.Catalogue.Cases.Where(change.Affects))
                {
                    var wait = change.IsUrgent ? Duration.Zero : planningCase.Live.Replan.QuietPeriod;
                    news[planningCase.Name] = Duration.Min(wait, news.GetValueOrDefault(planningCase.Name, wait));
                }
            }

            return look(site);
        }
    }

    /// <summary>The cases with news since the last call, and how long each may wait for more.</summary>
    public List<KeyValuePair<string, Duration>> TakeNews() =>
        Read(_ =>
        {
            var taken = news.ToList();
            news.Clear();
            return taken;
        });
}
