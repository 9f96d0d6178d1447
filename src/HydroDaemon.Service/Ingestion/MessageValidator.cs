using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Ingestion.SeriesChecks;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Ingestion;

/// <summary>Checks a message against the cases in force, and makes its journal entry. Any thread may use it.</summary>
internal sealed class MessageValidator(JournalProjection projection, Instant now)
{
    private const int MaxForwardProducts = 500;
    private const int MaxForwardYears = 12;

    private readonly CaseCatalogue catalogue = projection.Catalogue;

    /// <summary>A message that makes sense but looks wrong gets an entry that is marked as held.</summary>
    /// <exception cref="InputException">The message makes no sense for these cases.</exception>
    public DecodedEntry Validate(Message message) =>
        message switch
        {
            SeriesMessage values => ValidateSeriesValues(values),
            ForwardCurve curve => ValidateForwardCurve(curve),
            Release release => ValidateRelease(release),
            Withdrawal => new DecodedEntry(CreateEntry(message), message, Samples: []),
            _ => ValidateCaseMessage((CaseMessage)message),
        };

    private static bool CanCarry(SeriesMessage message, SeriesKind kind) =>
        message switch
        {
            MarketPrice => kind is SeriesKind.Price or SeriesKind.ReservePrice,
            Inflow => kind == SeriesKind.Inflow,
            WindFeedIn => kind == SeriesKind.Wind,
            _ => true,
        };

    private static void ValidateForwardProducts(ForwardCurve curve)
    {
        var latestEnd = curve.IssuedAt.AddYears(MaxForwardYears);
        var hasWrongCount = curve.Products.Count is 0 or > MaxForwardProducts;
        if (hasWrongCount || curve.Products.Any(product => product is null || product.End > latestEnd))
        {
            throw new InputException(
                $"a forward curve holds from 1 to {MaxForwardProducts} products, "
                    + $"which end within {MaxForwardYears} years."
            );
        }

        foreach (var product in curve.Products)
        {
            Require.KnownName("profile", product.Profile.ToLowerInvariant(), ["base", "peak"]);
            Require.ValidInterval(product.Start, product.End);
            Require.UsableNumber("price", product.Price);
        }
    }

    private static void ValidateLevel(ReservoirLevel level, Portfolio portfolio)
    {
        Require.KnownName("reservoir", level.Reservoir, portfolio.Reservoirs.Select(lake => lake.Name));
        var reservoir = portfolio.Reservoirs.First(lake => lake.Name == level.Reservoir);
        var isInMetres = Units.Canonicalize(level.Unit) == LevelCurve.Unit;
        if (!isInMetres)
        {
            Require.SameUnit(level.Unit, reservoir.Unit.Name, $"the reservoir '{reservoir.Name}'");
        }
        else if (reservoir.LevelCurve is null)
        {
            var owner = $"the reservoir '{reservoir.Name}', which has no levelCurve,";
            Require.SameUnit(level.Unit, reservoir.Unit.Name, owner);
        }

        Require.UsableNumber("value", level.Value);
    }

    private static void ValidateResult(ReserveResult result, Portfolio portfolio)
    {
        Require.KnownName("reserve product", result.Product, portfolio.Reserves.Select(product => product.Name));
        Require.ValidInterval(result.Start, result.End);
        Require.NonNegativeNumber("mw", result.Mw);
        Require.UsableNumber("price", result.Price);
    }

    private static void ValidateOutage(Contracts.Outage outage, Portfolio portfolio)
    {
        Require.KnownName("machine", outage.Machine, portfolio.MachineNames);
        Require.ValidInterval(outage.Start, outage.End);
        Require.NonNegativeNumber("availableMw", outage.AvailableMw);
    }

    private DecodedEntry ValidateSeriesValues(SeriesMessage message)
    {
        var live = catalogue.GetHorizonWithSeries(message.Series);
        var series = live.FindSeries(message.Series)!;
        if (!CanCarry(message, series.Kind))
        {
            var kind = DisplayText.GetWireName(series.Kind.ToJson());
            throw new InputException(
                $"'{series.Name}' is a series of kind {kind}, so this type of message cannot carry it."
            );
        }

        Require.SameUnit(message.Unit, series.Unit, $"the series '{series.Name}'");
        if (message is { Member: not null, Forecast: false })
        {
            throw new InputException("'member' belongs to a forecast. Add \"forecast\": true.");
        }

        var samples = message.ToSamples(live.TimeZone);
        foreach (var sample in samples)
        {
            Require.UsableNumber("values", sample.Value);
        }

        var end = samples.Length > 0 ? samples[^1].Time.End : now;
        var check = new SeriesCheck(series, projection.GetSeries(series).Past, live.TimeZone);
        var entry = CreateEntry(message) with
        {
            Zone = live.TimeZone.Id,
            Expires = SeriesExpiry.Compute(series, end, message.Forecast),
            Held = IssueTimeCheck.GetQuarantineReason(message, now)
                ?? check.GetQuarantineReason(samples, message.Forecast, now),
        };
        if (message.HasOnlyBadValues())
        {
            entry = entry with { Held = "its sender marks the quality of its values as bad" };
        }

        return new DecodedEntry(entry, message, samples);
    }

    private DecodedEntry ValidateForwardCurve(ForwardCurve curve)
    {
        var live = catalogue.GetHorizonWithSeries(curve.Series);
        var series = live.FindSeries(curve.Series)!;
        if (!series.IsPrice)
        {
            throw new InputException($"'{series.Name}' is no price.");
        }

        Require.SameUnit(curve.Unit, series.Unit, $"the series '{series.Name}'");
        ValidateForwardProducts(curve);

        var check = new ForwardCurveCheck(series, projection.GetSeries(series).Past, live.TimeZone);
        var entry = CreateEntry(curve) with
        {
            Expires = curve.IssuedAt.ToInstant() + SeriesFeed.ForwardCurveValidity,
            Held = check.GetQuarantineReason(curve, now),
        };
        return new DecodedEntry(entry, curve, Samples: []);
    }

    private DecodedEntry ValidateRelease(Release release)
    {
        if (!projection.WasHeld(release.HeldId))
        {
            throw new InputException($"no message '{release.HeldId}' is held back.");
        }

        var entry = CreateEntry(release) with { Replaces = release.HeldId };
        return new DecodedEntry(entry, release, Samples: []);
    }

    private DecodedEntry ValidateCaseMessage(CaseMessage message)
    {
        var portfolio = catalogue.GetByName(message.Case).Portfolio;
        switch (message)
        {
            case ReservoirLevel level:
                ValidateLevel(level, portfolio);
                break;
            case ReserveResult result:
                ValidateResult(result, portfolio);
                break;
            case Contracts.Outage outage:
                ValidateOutage(outage, portfolio);
                break;
            case PlanOverride planOverride:
                OverrideValidator.Validate(planOverride, portfolio);
                break;
        }

        var replacedId = (message as CorrectableMessage)?.Replaces;
        if (replacedId == message.Id)
        {
            throw new InputException("a message cannot replace itself. Give the correction a new id.");
        }

        var entry = CreateEntry(message) with
        {
            Replaces = replacedId,
            Held = Plausibility.GetQuarantineReason(message, portfolio, now),
        };
        return new DecodedEntry(entry, message, Samples: []);
    }

    private JournalEntry CreateEntry(Message message) =>
        new(now, MessageTypes.GetName(message.GetType()), message.Id, WireJson.Write(message));
}
