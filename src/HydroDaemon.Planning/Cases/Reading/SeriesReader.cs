using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the definition of a series of a live case.</summary>
/// <param name="caseCurrency">The currency in which the case counts.</param>
/// <param name="exchangeRates">The rates of all currencies that a series may be in.</param>
internal sealed class SeriesReader(string caseCurrency, IReadOnlyDictionary<string, double> exchangeRates)
{
    private static readonly OrderedDictionary<string, SeriesKind> Kinds = new()
    {
        ["price"] = SeriesKind.Price,
        ["reserve-price"] = SeriesKind.ReservePrice,
        ["inflow"] = SeriesKind.Inflow,
        ["wind"] = SeriesKind.Wind,
        ["solar"] = SeriesKind.Solar,
        ["demand"] = SeriesKind.Demand,
        ["snow"] = SeriesKind.Snow,
        ["output"] = SeriesKind.Output,
    };

    public SeriesDefinition Read(CaseField field)
    {
        var section = field.AsSection(
            "kind",
            "unit",
            "file",
            "column",
            "timeZone",
            "dateOrder",
            "decimalMark",
            "stamps",
            "fileUnit",
            "staleAfter"
        );
        var kind = section.GetRequired("kind").AsChoice(Kinds);
        return new SeriesDefinition(
            field.Name,
            kind,
            Unit: ReadUnit(section, kind),
            File: section["file"]?.AsText(),
            Column: section["column"]?.AsText(),
            StaleAfter: section["staleAfter"]?.AsDuration() ?? DefaultStaleAfter(kind)
        )
        {
            Line = field.Line,
            Hints = ReadFileHints(section),
        };
    }

    // Series that are published more seldom may lag further: reserve, for one, may be auctioned only once a month.
    private static Duration DefaultStaleAfter(SeriesKind kind) =>
        kind switch
        {
            SeriesKind.Price => Duration.FromDays(1),
            SeriesKind.ReservePrice => Duration.FromDays(35),
            SeriesKind.Snow => Duration.FromDays(14),
            _ => Duration.FromDays(3),
        };

    private static FileHints ReadFileHints(CaseSection section) =>
        FileHints.Read(name => section[name]?.AsText(), (name, cause) => section.GetRequired(name).CreateError(cause));

    private static bool UnitFitsKind(string unit, SeriesKind kind) =>
        kind switch
        {
            SeriesKind.Price or SeriesKind.ReservePrice => Units.CurrencyOf(unit) is not null,
            SeriesKind.Inflow => unit is "m3/s" or "MW",
            SeriesKind.Snow => true,
            _ => unit == "MW",
        };

    /// <summary>Reads the canonical unit, which must fit the kind. A price needs a rate for its currency.</summary>
    private string ReadUnit(CaseSection section, SeriesKind kind)
    {
        var field = section.GetRequired("unit");
        var unit = Units.Canonicalize(field.AsText());
        if (!UnitFitsKind(unit, kind))
        {
            var kindAsWritten = section.GetRequired("kind").AsText();
            throw field.CreateError(
                $"'{unit}' does not fit a series of kind {kindAsWritten}. Use {SuggestUnit(kind)}."
            );
        }

        if (Units.CurrencyOf(unit) is { } currency && !exchangeRates.ContainsKey(currency))
        {
            throw field.CreateError(
                $"the series is in {currency} and the case in {caseCurrency}. "
                    + $"Add an exchange rate: 'exchangeRates: {{{currency}: RATE}}', in {caseCurrency} per {currency}."
            );
        }

        return unit;
    }

    private string SuggestUnit(SeriesKind kind) =>
        kind switch
        {
            SeriesKind.Price => $"{caseCurrency}/MWh",
            SeriesKind.ReservePrice => $"{caseCurrency}/MW/h",
            SeriesKind.Inflow => "m3/s or MW",
            _ => "MW",
        };
}
