using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Decisions;
using NodaTime;

namespace HydroDaemon.Service.Ingestion.Requests;

/// <summary>Finds what a withdrawal takes back, and makes its journal entry.</summary>
internal sealed class WithdrawalValidator(JournalProjection projection, Instant now)
{
    // The values are stored with the withdrawal, which so stays about as small as the largest message.
    private const int MaxValues = 100_000;

    /// <param name="named">The entry that it names by id, if the journal has it.</param>
    /// <exception cref="InputException">The withdrawal is incomplete, or finds nothing to withdraw.</exception>
    public DecodedEntry Resolve(Withdrawal message, JournalEntry? named)
    {
        if (string.IsNullOrWhiteSpace(message.Reason))
        {
            throw new InputException("'reason' is empty.");
        }

        var content = message switch
        {
            { WithdrawnId: not null, Series: null, Start: null, End: null } => ResolveId(message, named),
            { WithdrawnId: null, Series: not null, Start: not null, End: not null } => ResolveSpan(message),
            _ => throw new InputException("give either the id to withdraw, or a series with a start and an end."),
        };
        var entry = new JournalEntry(now, WithdrawalEntry.Type, message.Id, WireJson.Write(content))
        {
            Replaces = named?.Id,
        };
        return new DecodedEntry(entry, content, Samples: []);
    }

    private static List<WithdrawnValue> ListValuesWithin(TimeSeries series, Interval span)
    {
        var start = span.Start.ToUnixTimeSeconds();
        var end = span.End.ToUnixTimeSeconds();
        var values = new List<WithdrawnValue>();
        foreach (var sample in series.EndingAfter(span.Start).StartingBefore(span.End).Samples)
        {
            values.Add(new WithdrawnValue(Math.Max(start, sample.Start), Math.Min(end, sample.End), sample.Value));
        }

        return values;
    }

    private WithdrawalEntry ResolveId(Withdrawal message, JournalEntry? named)
    {
        var id = message.WithdrawnId;
        if (named is null)
        {
            throw new InputException($"no message or imported file has the id '{id}'.");
        }

        if (projection.Withdrawals.Ids.FindWithdrawalOf(named) is { } earlier)
        {
            throw new InputException($"'{id}' has been withdrawn already, by '{earlier.Id}'.");
        }

        if (named.Held is not null && projection.FindRelease(named.Id) is { Discard: true } discard)
        {
            throw new InputException($"'{id}' does not count: it has been discarded by '{discard.Id}'.");
        }

        return DecodedEntry.ReadContent(named) switch
        {
            SeriesMessage values => new(message, Series: values.Series),
            ForwardCurve curve => new(message, Series: curve.Series),
            ImportEntry import => new(message, Series: import.Series),
            PlanOverride => throw new InputException($"'{id}' is an override. To end one, lift it."),
            CorrectableMessage fact => new(message, Case: fact.Case),
            WithdrawalEntry undone => new(message, undone.Case, undone.Series),
            Release => new(message),
            BidApproval => throw new InputException($"'{id}' is an approval. Send a bid-approval with 'withdraw'."),
            _ => throw new InputException($"'{id}' is of the type {named.Type}, which has no value to withdraw."),
        };
    }

    private WithdrawalEntry ResolveSpan(Withdrawal message)
    {
        var live = projection.Catalogue.GetHorizonWithSeries(message.Series!);
        var series = live.FindSeries(message.Series!)!;
        Require.ValidInterval(message.Start!.Value, message.End!.Value);

        var span = new Interval(message.Start.Value.ToInstant(), message.End.Value.ToInstant());
        var known = projection.GetSeries(series).GetKnownAt(series, live.TimeZone, now);
        var values = ListValuesWithin(message.Forecast ? known.Forecast : known.Measured, span);
        if (values.Count == 0)
        {
            var missing = message.Forecast ? "forecast" : "measured value";
            throw new InputException($"no {missing} of '{series.Name}' counts in that span.");
        }

        // What counts of a forecast is a mean over its members, which none of them need equal.
        if (message.Forecast)
        {
            values = [new WithdrawnValue(values[0].Start, values[^1].End)];
        }
        else
        {
            values = WidenMeans(series.Name, values);
        }

        if (values.Count > MaxValues)
        {
            throw new InputException($"the span has over {MaxValues:N0} values. Withdraw it in parts.");
        }

        return new WithdrawalEntry(message, Series: series.Name, Values: values);
    }

    /// <summary>Withdraws any value where one may be a mean of thinned values, since none of those need equal it.</summary>
    private List<WithdrawnValue> WidenMeans(string series, List<WithdrawnValue> values)
    {
        var thinned = projection
            .ThinnedRanges.SelectMany(range => range.FindMeans(series))
            .Where(means => means.Start < values[^1].End && means.End > values[0].Start)
            .ToList();
        return values.ConvertAll(value =>
            thinned.Exists(means => means.Start < value.End && means.End > value.Start)
                ? value with
                {
                    Value = null,
                }
                : value
        );
    }
}
