using HydroDaemon.Planning.Solvers.Benders;

namespace HydroDaemon.Tests.Solvers;

public class TrainingPhaseTests
{
    private static readonly TrainingPhase RelaxedSample = new(Integrality.Relaxed, ScenarioCoverage.Sampled);
    private static readonly TrainingPhase RelaxedAll = new(Integrality.Relaxed, ScenarioCoverage.Exhaustive);
    private static readonly TrainingPhase WholeSample = new(Integrality.Enforced, ScenarioCoverage.Sampled);

    [Fact]
    public void Training_starts_relaxed_only_with_integers_and_exhaustive_only_on_a_small_graph()
    {
        Assert.Equal(RelaxedSample, TrainingPhase.Initial(GraphSize.Enumerable, hasIntegers: true));
        Assert.Equal(WholeSample, TrainingPhase.Initial(GraphSize.Large, hasIntegers: false));
        Assert.Equal(RelaxedAll, TrainingPhase.Initial(GraphSize.Small, hasIntegers: true));
        Assert.Equal(TrainingPhase.Exact, TrainingPhase.Initial(GraphSize.Small, hasIntegers: false));
    }

    [Fact]
    public void The_relaxation_ends_when_it_converges_stalls_or_comes_near()
    {
        Assert.Equal(RelaxedSample, RelaxedSample.Next(IterationOutcome.Improving, GraphSize.Enumerable));
        Assert.Equal(WholeSample, RelaxedSample.Next(IterationOutcome.NearlyConverged, GraphSize.Enumerable));
        Assert.Equal(WholeSample, RelaxedSample.Next(IterationOutcome.Stalled, GraphSize.Enumerable));
        Assert.Equal(WholeSample, RelaxedSample.Next(IterationOutcome.Converged, GraphSize.Enumerable));
    }

    [Fact]
    public void A_small_graph_solves_its_relaxation_to_the_end()
    {
        Assert.Equal(RelaxedAll, RelaxedAll.Next(IterationOutcome.NearlyConverged, GraphSize.Small));
        Assert.Equal(TrainingPhase.Exact, RelaxedAll.Next(IterationOutcome.Converged, GraphSize.Small));
    }

    [Fact]
    public void A_sample_that_has_converged_is_confirmed_on_all_scenarios_where_that_is_possible()
    {
        Assert.Equal(TrainingPhase.Exact, WholeSample.Next(IterationOutcome.Converged, GraphSize.Enumerable));
        Assert.Equal(WholeSample, WholeSample.Next(IterationOutcome.Converged, GraphSize.Large));
    }

    [Fact]
    public void Sampling_resumes_when_all_scenarios_do_not_confirm_it_and_integrality_stays() =>
        Assert.Equal(WholeSample, TrainingPhase.Exact.Next(IterationOutcome.Improving, GraphSize.Enumerable));
}
