using HydroDaemon.Planning.Cases.Reading;

namespace HydroDaemon.Planning.Cases;

/// <summary>A portfolio and its uncertainty. A case that exists is valid.</summary>
public sealed class Case
{
    internal Case(string name, string currency, Portfolio portfolio, RiskMeasure risk, HorizonSettings outlook)
    {
        Name = name;
        Currency = currency;
        Portfolio = portfolio;
        Risk = risk;
        Horizon = outlook;
    }

    public string Name { get; }

    public string Currency { get; }

    internal Portfolio Portfolio { get; }

    internal RiskMeasure Risk { get; }

    internal HorizonSettings Horizon { get; }

    internal Investment Investment { get; init; } = Investment.None;

    internal IReadOnlyList<CaseVariation> Variations { get; init; } = [];

    internal LiveHorizon Live =>
        Horizon as LiveHorizon
        ?? throw new InputException(
            $"'{Name}' is an explicit case. This needs a live one: a horizon with timeZone, step and stages."
        );

    /// <summary>The series that the portfolio of a live case refers to.</summary>
    internal IReadOnlyList<SeriesDefinition> UsedSeries =>
        [.. Portfolio.Parameters.OfType<SeriesParameter>().Select(value => Live.FindSeries(value.Series)!).Distinct()];

    internal Case With(
        Portfolio? portfolio = null,
        RiskMeasure? risk = null,
        HorizonSettings? outlook = null,
        Investment? investment = null,
        string? name = null
    ) =>
        new(name ?? Name, Currency, portfolio ?? Portfolio, risk ?? Risk, outlook ?? Horizon)
        {
            Investment = investment ?? Investment,
        };

    internal Case With(RiskMeasure risk) => With(null, risk);

    /// <summary>Reads YAML or JSON. <paramref name="file"/> is only used to place errors.</summary>
    /// <exception cref="InputException">The text is not a valid case.</exception>
    public static Case Parse(string text, string file) => CaseReader.Read(text, file, []);
}
