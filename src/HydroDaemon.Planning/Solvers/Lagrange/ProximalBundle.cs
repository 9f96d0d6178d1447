namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>The outcome of one step of the bundle method.</summary>
/// <param name="Evaluation">The dual function at the trial multipliers, whether or not they were accepted.</param>
/// <param name="PredictedIncrease">By how much the cuts had predicted that the dual value would rise there.</param>
internal readonly record struct BundleStep(DualEvaluation Evaluation, double PredictedIncrease);

/// <summary>
/// Maximises the concave dual function of a <see cref="LagrangianRelaxation"/> with a proximal bundle method.
/// </summary>
/// <remarks>
/// <para>
/// After Kiwiel, "Proximity control in bundle methods for convex nondifferentiable minimization" (1990). The method
/// keeps a centre x, which holds the best multipliers so far, and a <see cref="CutBundle"/>. Cut j has a subgradient
/// g(j) and a linearisation error e(j) ≥ 0, and bounds the dual function: D(x + d) ≤ D(x) + e(j) + ⟨g(j), d⟩.
/// </para>
/// <para>
/// The step d maximises the lowest cut, less a term that keeps it near the centre. With the step size t, that problem
/// is solved through its dual, a quadratic program in the cuts' shares α and the duals ν of the bounds x + d ≥ 0,
/// which hold for the reserve prices only:
/// <code>
/// primal:  max over d of  min over j of [e(j) + ⟨g(j), d⟩] − ‖d‖² / 2t
/// dual:    min over α ≥ 0, Σ α = 1, ν ≥ 0 of  Σ α(j)·e(j) + ⟨ν, x⟩ + t·‖G + ν‖² / 2,  with G = Σ α(j)·g(j)
/// step:    d = t·(G + ν),  for which the cuts predict the increase Σ α(j)·e(j) + ⟨G, d⟩
/// </code>
/// G is the aggregate subgradient. If D really rises by a fair share of the prediction, the centre moves to x + d:
/// a serious step. Otherwise it stays: a null step. Either way, the cut at x + d joins the bundle.
/// </para>
/// <para>
/// The inner product weighs each node as its costs are weighed, so that the prices of a rare node move as readily as
/// those of a likely one.
/// </para>
/// </remarks>
internal sealed class ProximalBundle
{
    // The first step moves the multipliers by about this share of their size.
    private const double FirstStepShare = 0.1;

    // Keeps the first step size finite when the first subgradient is zero.
    private const double MinSquaredNorm = 1e-9;

    // A step is serious, or very good, if it achieves more than these shares of the predicted increase.
    private const double SeriousStepShare = 0.05;
    private const double VeryGoodStepShare = 0.5;

    // These are tuned. Longer steps cover ground faster, but lead to where the cuts predict badly.
    private const double GrowthAfterVeryGoodStep = 2;
    private const double GrowthAfterRepeatedSeriousStep = 1.3;
    private const double ShrinkageAfterNullSteps = 0.7;
    private const int NullStepsPerShrinkage = 4;

    // How often α and ν are optimised in turn. More rounds give a more exact step, and take longer.
    private const int AlternationRounds = 3;

    private readonly LagrangianRelaxation relaxation;
    private readonly CutBundle bundle;
    private double stepSize;
    private int seriousStepsInARow;
    private int nullStepsInARow;

    /// <param name="start">The first centre, laid out like <see cref="Multipliers"/>.</param>
    public ProximalBundle(LagrangianRelaxation relaxation, double[] start)
    {
        this.relaxation = relaxation;
        Multipliers = start;
        Best = relaxation.Evaluate(start);

        var nodeWeights = Array.ConvertAll(relaxation.Weights, weight => weight * relaxation.Hours);
        double[] weights = [.. nodeWeights, .. nodeWeights];
        bundle = new CutBundle(weights, Best);

        // Multipliers near zero are taken to be as large as a price of 1 everywhere.
        var squaredMultiplierNorm = Math.Max(weights.Sum(), bundle.Dot(start, start));
        var squaredSubgradientNorm = Math.Max(MinSquaredNorm, bundle.Dot(Best.Subgradient, Best.Subgradient));
        stepSize = FirstStepShare * Math.Sqrt(squaredMultiplierNorm / squaredSubgradientNorm);
    }

    /// <summary>The centre x: the price of power by node, followed by the price of spinning reserve by node.</summary>
    public double[] Multipliers { get; private set; }

    /// <summary>The dual function at the centre.</summary>
    public DualEvaluation Best { get; private set; }

    /// <summary>
    /// By node, the storages' net output in the mix of their schedules that comes closest to meeting the demand.
    /// It is a convex combination of feasible schedules, and so is feasible itself.
    /// </summary>
    public double[] AggregatedStorageMw => bundle.AggregateStorageMw();

    private int FirstReserveIndex => relaxation.Tree.Count;

    /// <summary>Takes one serious step or one null step.</summary>
    public BundleStep Iterate()
    {
        var aggregateSubgradient = SolveDualProgram();
        var step = ComputeStep(aggregateSubgradient);
        var predictedIncrease = bundle.AggregateError() + bundle.Dot(aggregateSubgradient, step);

        double[] trialMultipliers = [.. Multipliers.Zip(step, (multiplier, change) => multiplier + change)];
        var trial = relaxation.Evaluate(trialMultipliers);
        var increase = trial.DualValue - Best.DualValue;

        if (increase > SeriousStepShare * predictedIncrease)
        {
            Multipliers = trialMultipliers;
            Best = trial;
            bundle.MoveCentre(step, increase);
            bundle.Add(trial, linearisationError: 0);
            AdaptStepSizeAfterSeriousStep(increase, predictedIncrease);
        }
        else
        {
            // The error is how far the new cut lies above the dual function at the centre.
            var linearisationError = increase - bundle.Dot(trial.Subgradient, step);
            bundle.Add(trial, Math.Max(0, linearisationError));
            AdaptStepSizeAfterNullStep(linearisationError, predictedIncrease);
        }

        return new BundleStep(trial, predictedIncrease);
    }

    /// <summary>Optimises ν for fixed α and α for fixed ν in turn, and returns the aggregate subgradient G.</summary>
    private double[] SolveDualProgram()
    {
        var aggregateSubgradient = bundle.AggregateSubgradient();
        var boundDuals = new double[Multipliers.Length];
        for (var round = 0; round < AlternationRounds; round++)
        {
            // ν is just large enough that the step t·(G + ν) takes no reserve price below zero.
            for (var i = FirstReserveIndex; i < boundDuals.Length; i++)
            {
                boundDuals[i] = Math.Max(0, -(Multipliers[i] / stepSize) - aggregateSubgradient[i]);
            }

            bundle.OptimiseShares(stepSize, boundDuals);
            aggregateSubgradient = bundle.AggregateSubgradient();
        }

        return aggregateSubgradient;
    }

    /// <summary>Returns d, which is t·G, cut short where a reserve price would fall below zero.</summary>
    private double[] ComputeStep(double[] aggregateSubgradient)
    {
        var step = new double[aggregateSubgradient.Length];
        for (var i = 0; i < step.Length; i++)
        {
            step[i] = stepSize * aggregateSubgradient[i];
            if (i >= FirstReserveIndex)
            {
                step[i] = Math.Max(-Multipliers[i], step[i]);
            }
        }

        return step;
    }

    private void AdaptStepSizeAfterSeriousStep(double increase, double predictedIncrease)
    {
        nullStepsInARow = 0;
        seriousStepsInARow++;
        if (increase > VeryGoodStepShare * predictedIncrease)
        {
            stepSize *= GrowthAfterVeryGoodStep;
        }
        else if (seriousStepsInARow > 1)
        {
            stepSize *= GrowthAfterRepeatedSeriousStep;
        }
    }

    private void AdaptStepSizeAfterNullStep(double linearisationError, double predictedIncrease)
    {
        seriousStepsInARow = 0;
        nullStepsInARow++;

        // A cut with a large error says little about the dual function near the centre: the step went too far.
        if (nullStepsInARow % NullStepsPerShrinkage == 0 && linearisationError > predictedIncrease)
        {
            stepSize *= ShrinkageAfterNullSteps;
        }
    }
}
