using HydroDaemon.Planning.Cases.Reading;

namespace HydroDaemon.Planning.Cases.Ownership;

/// <summary>Reads the share that a partner owns of a plant, and says in words what follows from it.</summary>
/// <remarks>
/// The case file and the measurements describe the whole plant. The <see cref="Portfolio"/> holds the owner's part, so
/// every plan, bid and study is the owner's. Levels, meters and outages are scaled as they enter a plan, and series by
/// the parameters that use them.
/// </remarks>
internal static class OwnerShare
{
    /// <summary>
    /// What <see cref="PlantScaler"/> scales, what is the same for any share, and what is the owner's own. Any other
    /// feature is refused, so that a new field cannot stay unscaled.
    /// </summary>
    private static readonly FeatureSet ScalableFeatures = new(
        Feature.Intake,
        Feature.MinLevel,
        Feature.VaryingLevelLimits,
        Feature.Inflow,
        Feature.Autoregression,
        Feature.SpillTo,
        Feature.MinSpill,
        Feature.MaxSpill,
        Feature.SpillCost,
        Feature.MinOutflow,
        Feature.CrestSpillway,
        Feature.MaxOutflow,
        Feature.FillingRule,
        Feature.DischargeByLevel,
        Feature.DischargeSteps,
        Feature.FloodRoom,
        Feature.LevelRampLimits,
        Feature.EndConditions,
        Feature.FallingEndValue,
        Feature.TravelTime,
        Feature.Gates,
        Feature.Cascade,
        Feature.TurbineMinLoad,
        Feature.EfficiencyCurve,
        Feature.Head,
        Feature.TurbineCost,
        Feature.TurbineFuel,
        Feature.PumpSource,
        Feature.PumpCost,
        Feature.ReversibleMachine,
        Feature.VaryingCapacity,
        Feature.Maintenance,
        Feature.PricedPenalties,
        Feature.FullCost,
        Feature.HydroCommitment,
        Feature.ContinuousCommitment,
        Feature.StartCost,
        Feature.WarmStarts,
        Feature.MinUpAndDownTimes,
        Feature.InitialLoad,
        Feature.NoLoadCost,
        Feature.NoLoadLoss,
        Feature.ChangeCost,
        Feature.SeveralZones,
        Feature.TradeLimits,
        Feature.ZoneGridFee,
        Feature.Contracts,
        Feature.ReserveProducts,
        Feature.StandingReserve,
        Feature.SustainedReserve,
        Feature.ReserveActivation,
        Feature.PooledReserve
    );

    /// <summary>Returns the owner's part of a plant, which is all of it unless the case gives a share below 1.</summary>
    /// <param name="root">The fields at the top of the case file.</param>
    public static Portfolio Apply(CaseSection root, Portfolio plant)
    {
        if (root["share"] is not { } field)
        {
            return plant;
        }

        var share = field.AsPositiveShare();
        if (share == 1)
        {
            return plant;
        }

        var obstacle = root.Has("investment") ? "an investment" : ScalableFeatures.FindUnsupported(plant)?.Description;
        if (obstacle is not null)
        {
            throw field.CreateError(
                $"cannot scale a case with {obstacle}. Leave out 'share', and write the owner's own figures."
            );
        }

        return new PlantScaler(share).Scale(plant);
    }

    /// <summary>The note that tells a reader whose figures these are. There is none for a sole owner.</summary>
    /// <param name="partialShare">The <see cref="Portfolio.PartialShare"/>.</param>
    public static IEnumerable<string> ListNotes(double? partialShare)
    {
        if (partialShare is { } share)
        {
            yield return $"Contents, flows, MW and money are the owner's {100 * share:0.###} % of the "
                + "plant, and so are pins, awards and contracts. The case's plant, the series, measured levels and "
                + "outages are those of the whole. Heights, prices and water values hold for both.";
        }
    }
}
