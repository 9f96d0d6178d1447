using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Ingestion;

/// <summary>Checks a message against the cases in force. Any thread may.</summary>
internal sealed class MessageValidator(JournalProjection site)
{
    private const double Largest = 1e15;
    private const int MostProducts = 500;

    private readonly CaseCatalogue catalogue = site.Catalogue;

    /// <summary>The entry for a message that makes sense here.</summary>
    /// <exception cref="InputException">It does not.</exception>
    public JournalEntry Admit(Message message, Instant now)
    {
        var entry = new JournalEntry(now, MessageTypes.GetName(message.GetType()), message.Id, "");
        entry = message switch
        {
            SeriesMessage values => AdmitSeries(entry, values),
            ForwardCurve curve => AdmitCurve(entry, curve),
            Release verdict => site.WasHeld(verdict.HeldId)
                ? entry with
                {
                    Replaces = verdict.HeldId,
                }
                : throw new InputException($"no message '{verdict.HeldId}' is held back."),
            _ => AdmitForCase(entry, (CaseMessage)message),
        };
        return entry with { Body = WireJson.Write(message) };
    }

    private static void Require(string what, string name, IEnumerable<string> known)
    {
        if (!known.Contains(name))
        {
            throw CaseCatalogue.Unknown(what, name, known);
        }
    }

    private static void RequireUnit(string given, string wanted, string of)
    {
        if (!Units.AreEquivalent(Units.Canonicalize(given), wanted))
        {
            throw new InputException($"the unit is '{given}', but {of} is in {wanted}.");
        }
    }

    private static void RequireNumber(string field, double number, double least = -Largest)
    {
        if (!(number >= least && number <= Largest))
        {
            throw new InputException(
                least == 0 && number < 0 ? $"'{field}' must not be negative." : $"'{field}' is too large to plan with."
            );
        }
    }

    private static void RequireSpan(DateTimeOffset start, DateTimeOffset end)
    {
        if (end <= start || end > start.AddYears(MessageTimes.MaxYears))
        {
            throw new InputException($"'end' must come after 'start', by at most {MessageTimes.MaxYears} years.");
        }
    }

    private JournalEntry AdmitSeries(JournalEntry entry, SeriesMessage message)
    {
        var live = catalogue.GetHorizonWithSeries(message.Series);
        var series = live.FindSeries(message.Series)!;
        if (
            (message, series.Kind)
            is
                (MarketPrice, not (SeriesKind.Price or SeriesKind.ReservePrice))
                or
                (Inflow, not SeriesKind.Inflow)
                or
                (WindFeedIn, not SeriesKind.Wind)
        )
        {
            throw new InputException(
                $"'{series.Name}' is a series of kind {DisplayText.GetWireName(series.Kind.ToJson())}, so this type of message cannot carry it."
            );
        }

        RequireUnit(message.Unit, series.Unit, $"the series '{series.Name}'");
        if (message is { Member: not null, Forecast: false })
        {
            throw new InputException("'member' belongs to a forecast. Add \"forecast\": true.");
        }

        var samples = message.ToSamples(live.TimeZone);
        Array.ForEach(samples, sample => RequireNumber("values", sample.Value));
        return entry with
        {
            Zone = live.TimeZone.Id,
            Expires =
                (samples.Length > 0 ? samples[^1].Time.End : entry.Time)
                + (message.Forecast ? SeriesFeed.ForecastRetention : series.HistoryWindow),
            Held = Plausibility.Doubt(series, samples, message.Forecast, site.GetSeries(series).Magnitude, entry.Time),
        };
    }

    private JournalEntry AdmitCurve(JournalEntry entry, ForwardCurve curve)
    {
        var series = catalogue.GetHorizonWithSeries(curve.Series).FindSeries(curve.Series)!;
        RequireUnit(
            curve.Unit,
            series.IsPrice ? series.Unit : throw new InputException($"'{series.Name}' is no price."),
            $"the series '{series.Name}'"
        );
        if (
            curve.Products.Count is 0 or > MostProducts
            || curve.Products.Any(product => product is null || product.End > curve.IssuedAt.AddYears(12))
        )
        {
            throw new InputException(
                $"a forward curve holds from 1 to {MostProducts} products, which end within 12 years."
            );
        }

        foreach (var product in curve.Products)
        {
            Require("profile", product.Profile.ToLowerInvariant(), ["base", "peak"]);
            RequireSpan(product.Start, product.End);
            RequireNumber("price", product.Price);
        }

        var magnitude = site.GetSeries(series).Magnitude;
        return entry with
        {
            Expires = curve.IssuedAt.ToInstant() + SeriesFeed.ForwardCurveValidity,
            Held =
                curve.IssuedAt.ToInstant() > entry.Time + Duration.FromDays(1)
                    ? "it was issued in the future"
                    : curve
                        .ToForwardQuotes()
                        .Select(product =>
                            Plausibility.Doubt(
                                series,
                                [new(product.Delivery.Start, product.Delivery.End, product.Price)],
                                true,
                                magnitude,
                                entry.Time
                            )
                        )
                        .FirstOrDefault(doubt => doubt is not null),
        };
    }

    private JournalEntry AdmitForCase(JournalEntry entry, CaseMessage message)
    {
        var portfolio = catalogue.GetByName(message.Case).Portfolio;
        switch (message)
        {
            case ReservoirLevel level:
                Require("reservoir", level.Reservoir, portfolio.Reservoirs.Select(reservoir => reservoir.Name));
                var lake = portfolio.Reservoirs.First(one => one.Name == level.Reservoir);
                var isMetres = Units.Canonicalize(level.Unit) == LevelCurve.Unit;
                RequireUnit(
                    level.Unit,
                    isMetres && lake.LevelCurve is not null ? LevelCurve.Unit : lake.Unit.Name,
                    $"the reservoir '{lake.Name}'" + (isMetres ? ", which has no levelCurve," : "")
                );
                RequireNumber("value", level.Value);
                break;
            case ReserveResult result:
                Require("reserve product", result.Product, portfolio.Reserves.Select(product => product.Name));
                RequireSpan(result.Start, result.End);
                RequireNumber("mw", result.Mw, 0);
                RequireNumber("price", result.Price);
                break;
            case Contracts.Outage outage:
                Require("machine", outage.Machine, portfolio.MachineNames);
                RequireSpan(outage.Start, outage.End);
                RequireNumber("availableMw", outage.AvailableMw, 0);
                break;
            case PlanOverride order:
                OverrideMessages.Check(order, portfolio);
                break;
        }

        var replaces = (message as CorrectableMessage)?.Replaces;
        return replaces != message.Id
            ? entry with
            {
                Replaces = replaces,
                Held = Plausibility.Doubt(message, portfolio, entry.Time),
            }
            : throw new InputException("a message cannot replace itself. Give the correction a new id.");
    }
}
