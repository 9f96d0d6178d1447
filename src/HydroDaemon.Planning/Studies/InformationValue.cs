namespace HydroDaemon.Planning.Studies;

/// <summary>
/// These figures compare the plan with planners who know less, and with one who knows more. The numbers are expected
/// profits or differences of them, without regard to risk.
/// </summary>
/// <param name="Plan">The expected profit of the stochastic plan.</param>
/// <param name="Deterministic">
/// That of a planner who takes the expected future for certain, and plans again in each stage.
/// </param>
/// <param name="PerfectForesight">That of a planner who knows the scenario from the start.</param>
/// <param name="StochasticSolution">VSS: what the plan earns more than the deterministic planner.</param>
/// <param name="PerfectInformation">EVPI: what perfect foresight earns more than the plan.</param>
/// <param name="DeterministicViolationShare">
/// The share of scenarios in which the deterministic planner breaks a limit that the plan keeps.
/// </param>
/// <param name="Scenarios">How many scenarios were followed.</param>
/// <param name="IsSampled">Whether those are a sample, and not all there are.</param>
internal sealed record InformationValue(
    double Plan,
    double Deterministic,
    double PerfectForesight,
    Estimate StochasticSolution,
    Estimate PerfectInformation,
    double DeterministicViolationShare,
    int Scenarios,
    bool IsSampled,
    WorstCasePlanning WorstCase
);

/// <summary>An estimate is a mean over scenarios, with its sampling error.</summary>
/// <param name="Error">Half the width of the 95 % confidence interval, or 0 if all scenarios were followed.</param>
internal sealed record Estimate(double Value, double Error);
