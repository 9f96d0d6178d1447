using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Reading;

namespace HydroDaemon.Planning.Cases;

/// <summary>
/// A case describes what is to be planned: a portfolio, its horizon and its attitude to risk. It is checked as it is
/// read, so a case that exists is valid.
/// </summary>
public sealed class Case
{
    internal Case(string name, string currency, Portfolio portfolio, RiskMeasure risk, HorizonSettings horizon)
    {
        Name = name;
        Currency = currency;
        Portfolio = portfolio;
        Risk = risk;
        Horizon = horizon;
    }

    /// <summary>The name that the case gives itself, or else that of its file without the extension.</summary>
    public string Name { get; }

    /// <summary>The code of the currency, such as EUR, in which all money of the case and its plans counts.</summary>
    public string Currency { get; }

    internal Portfolio Portfolio { get; }

    internal RiskMeasure Risk { get; }

    /// <summary>The stages and the source of the scenarios. Its type makes the case explicit or live.</summary>
    internal HorizonSettings Horizon { get; }

    /// <summary>What the plant costs to build. Only the valuation of a plant uses it.</summary>
    internal Investment Investment { get; init; } = Investment.None;

    /// <summary>The named sets of changes that the file lists, for sweeps and valuations.</summary>
    internal IReadOnlyList<CaseVariation> Variations { get; init; } = [];

    /// <summary>The horizon, for work that only a live case allows.</summary>
    /// <exception cref="InputException">The case is explicit.</exception>
    internal LiveHorizon Live =>
        Horizon as LiveHorizon
        ?? throw new InputException(
            $"'{Name}' is an explicit case. This needs a live one: a horizon with timeZone, step and stages."
        );

    /// <summary>
    /// The series on which the parameters of a live case depend, in the order in which they first occur in
    /// <see cref="Portfolio.Parameters"/>.
    /// </summary>
    internal IReadOnlyList<SeriesDefinition> UsedSeries
    {
        get
        {
            var names = Portfolio.Parameters.OfType<SeriesParameter>().Select(parameter => parameter.Series);
            return [.. names.Distinct().Select(name => Live.FindSeries(name)!)];
        }
    }

    /// <summary>Reads a case from YAML or JSON. <paramref name="file"/> is never opened.</summary>
    /// <param name="text">The content of a case file.</param>
    /// <param name="file">The file's name, for error messages and as the default name of the case.</param>
    /// <exception cref="InputException">The text is not a valid case.</exception>
    public static Case Parse(string text, string file) => CaseReader.Read(text, file, edits: []);

    /// <summary>Copies the case with the given parts replaced. The copy has no <see cref="Variations"/>.</summary>
    internal Case With(
        Portfolio? portfolio = null,
        RiskMeasure? risk = null,
        HorizonSettings? horizon = null,
        Investment? investment = null,
        string? name = null
    ) =>
        new(name ?? Name, Currency, portfolio ?? Portfolio, risk ?? Risk, horizon ?? Horizon)
        {
            Investment = investment ?? Investment,
        };

    /// <summary>Copies the case with another risk measure.</summary>
    internal Case With(RiskMeasure risk) => With(portfolio: null, risk);
}
