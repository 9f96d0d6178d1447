using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using NodaTime;

namespace HydroDaemon.Planning.Valuation;

/// <summary>A case that is to be valued, with its name in the report and what is known of its series.</summary>
internal sealed record Candidate(string Name, Case Case, PlanningInputs Inputs);

/// <summary>What an investment is worth if the plant is run in the best way that needs no foresight.</summary>
/// <param name="Return">The mean annual return while any support lasts.</param>
/// <param name="Error">Half the width of the 95 % confidence interval of that mean.</param>
/// <param name="LaterReturn">The mean annual return once the support has ended.</param>
/// <param name="Economics">The figures for each lifetime and rate, with the default pair first.</param>
internal sealed record InvestmentResult(
    string Name,
    double Return,
    double Error,
    double LaterReturn,
    IReadOnlyList<Economics> Economics
);

/// <summary>The mean annual returns of a storage and of a renewable plant, if each stood alone.</summary>
/// <param name="Synergy">What the two earn together beyond the sum of those.</param>
internal sealed record StandaloneReturns(double Storage, double Renewable, double Synergy);

/// <summary>The valuation of an investment in a plant, after Keles, chapter 6. See docs/value.md.</summary>
/// <param name="Year">The year that was simulated. All years of the plant's life are taken to be like it.</param>
/// <param name="Strategies">The annual return of each strategy, on simulated paths.</param>
/// <param name="History">The same in the real year, or empty if that cannot be run.</param>
/// <param name="Flexibility">What dynamic programming earns in a year beyond running day by day.</param>
/// <param name="Result">The result for the case itself.</param>
/// <param name="Variations">The result for each of its variations.</param>
/// <param name="Standalone">The returns of the parts, if the plant joins a storage and a renewable plant.</param>
/// <param name="Extension">The result for the difference between the case and a base case, if one is given.</param>
internal sealed record Appraisal(
    Interval Year,
    IReadOnlyList<AnnualReturn> Strategies,
    IReadOnlyList<AnnualReturn> History,
    Estimate? Flexibility,
    InvestmentResult Result,
    IReadOnlyList<InvestmentResult> Variations,
    StandaloneReturns? Standalone,
    InvestmentResult? Extension,
    IReadOnlyList<string> Notes
)
{
    /// <summary>Values a plant over the year that follows the time of its inputs.</summary>
    /// <param name="before">The base case that the plant extends, if any.</param>
    /// <param name="past">The measured series, in which the real year is looked for.</param>
    /// <param name="paths">The number of simulated years on which a strategy is judged.</param>
    /// <param name="progress">Is called after the plant, after each variation, and after the base case.</param>
    public static Appraisal Compute(
        Candidate plant,
        IReadOnlyList<Candidate> variations,
        Candidate? before,
        HistoricalData past,
        int paths,
        SolveOptions options,
        Action progress
    ) =>
        Planner.UnwrapParallelErrors(() =>
            new AppraisalBuilder(plant, before, paths, options, progress).Build(variations, past)
        );
}
