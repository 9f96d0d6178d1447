using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Model.Reserves;

/// <summary>Adds the decisions how much reserve to offer. <see cref="ReserveModel"/> adds their delivery.</summary>
/// <remarks>
/// An offer of r MW lies from 0 to the maximum of its <see cref="OfferRange"/>. Where they are needed, a binary "on"
/// and a whole number n add
/// <code>
/// minMw·on ≤ r ≤ maxMw·on,   r = stepMw·n
/// </code>
/// </remarks>
internal sealed class OfferModel(StateLayout layout, SparseProgram program)
{
    private readonly Problem problem = layout.Problem;

    /// <summary>Adds to the program, and to a state, the offers that the state lacks before a stage.</summary>
    public void AddDecisions(Dictionary<StateKey, int> state, int stage)
    {
        foreach (var key in layout.KeysBefore(stage))
        {
            if (key.Kind == StateKind.Offer && !state.ContainsKey(key))
            {
                AddDecision(state, key.Owner);
            }
        }
    }

    /// <summary>Looks up, in the state before a stage, the columns of the offers that cover that stage.</summary>
    public List<OfferColumns> GetOffersIn(int stage, Dictionary<StateKey, int> state) =>
        layout
            .KeysBefore(stage)
            .Where(key => key.Kind == StateKind.Offer && problem.Offers[key.Owner].CoversStage(stage))
            .Select(key => GetColumns(state, key.Owner))
            .ToList();

    /// <summary>The most that one turbine could hold of an offer, up to the offer's own maximum.</summary>
    private static double MaxShareMw(Turbine turbine, ReserveProduct product, double maxOfferMw)
    {
        // A capacity that depends on the scenario has no known maximum.
        if (turbine.MaxMw.MaxValue is not { } capacityMw)
        {
            return maxOfferMw;
        }

        return Math.Clamp(Headroom.MaxOfferMw(product, capacityMw - turbine.MinMw), 0, maxOfferMw);
    }

    private void AddDecision(Dictionary<StateKey, int> state, int offer)
    {
        var range = layout.OfferRanges[offer];
        var mw = program.AddNonNegativeColumn(range.MaxMw);
        state[new StateKey(StateKind.Offer, offer)] = mw;

        if (layout.CommitsTurbines(offer))
        {
            AddChoiceOfTurbines(state, offer, mw);
        }

        if (layout.NeedsOnOffBinary(offer))
        {
            var on = program.AddBinaryColumn();
            state[new StateKey(StateKind.OfferOn, offer)] = on;
            program.AddAtLeast([(mw, 1), (on, -range.MinMw)], 0);
            program.AddAtMost([(mw, 1), (on, -range.MaxMw)], 0);
        }

        if (range.StepMw is { } stepMw)
        {
            var steps = program.AddIntegerColumn(Math.Round(range.MaxMw / stepMw));
            program.AddEquality([(mw, 1), (steps, -stepMw)], 0);
        }
    }

    /// <summary>Chooses which turbines run for an offer, and keeps the offer to what they can hold.</summary>
    /// <remarks>
    /// <code>
    /// r ≤ Σ maxShare[turbine]·runs[turbine] + others
    /// </code>
    /// Pumps and turbines without a minimum load need not be chosen. If the product has any, "others" is the offer's
    /// maximum, so that the row does not bind.
    /// </remarks>
    private void AddChoiceOfTurbines(Dictionary<StateKey, int> state, int offer, int mw)
    {
        var product = problem.Portfolio.Reserves[problem.Offers[offer].Product];
        var maxOfferMw = layout.OfferRanges[offer].MaxMw;
        List<Term> runningCapacity = [];
        foreach (var key in layout.RunningTurbineKeys(offer))
        {
            // An offer that is made together with this one may have added the binary already.
            if (!state.TryGetValue(key, out var runs))
            {
                runs = program.AddBinaryColumn();
                state[key] = runs;
            }

            runningCapacity.Add((runs, MaxShareMw(problem.Portfolio.Turbines[key.Part], product, maxOfferMw)));
        }

        var hasOtherMachines = product.Pumps.Count > 0 || runningCapacity.Count < product.Turbines.Count;
        var othersMw = hasOtherMachines ? maxOfferMw : 0;
        program.AddAtLeast([.. runningCapacity, (mw, -1)], -othersMw);
    }

    private OfferColumns GetColumns(Dictionary<StateKey, int> state, int offer)
    {
        int? onColumn = null;
        if (!layout.CommitsTurbines(offer) && state.TryGetValue(new StateKey(StateKind.OfferOn, offer), out var on))
        {
            onColumn = on;
        }

        var mwColumn = state[new StateKey(StateKind.Offer, offer)];
        return new OfferColumns(problem.Offers[offer].Product, mwColumn, onColumn, layout.OfferRanges[offer].MaxMw)
        {
            RunningColumns = layout.RunningTurbineKeys(offer).ToDictionary(key => key.Part, key => state[key]),
        };
    }
}
