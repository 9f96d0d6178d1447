using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Tables.Plans;

/// <summary>Shows a plan as tables.</summary>
internal sealed class PlanTables(Case planningCase, PlanDocument plan)
{
    // A national system has hundreds of machines. The plan's JSON lists them all.
    private const int MaxShownMachines = 40;

    private readonly StageLabels labels = new(planningCase, plan);

    /// <summary>Lists the tables for which the plan has figures: the lakes, production, prices, offers and the schedule.</summary>
    public IEnumerable<ReportTable> ListTables()
    {
        foreach (var (index, reservoir) in planningCase.Portfolio.Reservoirs.Index())
        {
            if (reservoir.IsIntake)
            {
                continue;
            }

            var lakeTables = new ReservoirTables(planningCase, plan, index);
            yield return lakeTables.CreateTargetTable();
            if (lakeTables.CreateWaterValueTable() is { } waterValues)
            {
                yield return waterValues;
            }
        }

        foreach (var table in ListReleaseLimitTables())
        {
            yield return table;
        }

        if (plan.Production is not null)
        {
            yield return CreateProductionTable(plan.Production);
        }

        // In a single open market, the marginal price is just the market's price.
        var isSingleMarket = planningCase.Portfolio.Zones is [{ IsOpenMarket: true }];
        if (plan.Prices is not null && !isSingleMarket)
        {
            yield return CreatePriceTable(plan.Prices);
        }

        if (plan.Offers.Count > 0)
        {
            yield return CreateOfferTable();
        }

        foreach (var table in new ScheduleTables(planningCase, plan).ListTables())
        {
            yield return table;
        }
    }

    /// <summary>Lists the table of release limits, or none if the plan has no such limit.</summary>
    public IEnumerable<ReportTable> ListReleaseLimitTables()
    {
        if (plan.Live?.ReleaseLimits is not null)
        {
            yield return ReleaseLimitTable.Create(plan.Live.ToPlanning(), planningCase.Live.TimeZone);
        }
    }

    /// <summary>Shows how closely the published cuts of a live plan follow its own value function.</summary>
    public ReportTable CreateCutGapTable()
    {
        var rows = new List<string[]>();
        foreach (var gap in plan.Live!.Envelopes)
        {
            rows.Add([
                labels.FormatTime(gap.Time),
                DisplayText.FormatWhole(gap.Worth),
                DisplayText.FormatWhole(gap.Excess),
                gap.Worth > 0 ? $"{gap.Excess / gap.Worth:P2}" : "",
            ]);
        }

        return new ReportTable(
            $"How far the cuts lie above the plan's own value, in {planningCase.Currency}",
            ["At", "Worth of the water", "Above, at most", "Share"],
            rows
        );
    }

    private ReportTable CreateProductionTable(ProductionJson production)
    {
        // Only machines with unit commitment have loads.
        var firstLoads = production.Loads.Where(load => load.Stage == 0).ToList();
        string[] loadHeaders = firstLoads.Count > 0 ? ["First stage: MW", "and share on"] : [];

        var rows = new List<string[]>();
        foreach (var (machine, mwh) in production.Mwh.Take(MaxShownMachines))
        {
            var load = firstLoads.Find(load => load.Machine == machine);
            string[] loadCells = load is null ? [] : [$"{load.Mw:N1}", $"{load.Online:P0}"];
            rows.Add([machine, DisplayText.FormatWhole(mwh), .. loadCells]);
        }

        var title =
            $"Production over the horizon costs {production.Cost:N0} {planningCase.Currency} "
            + $"and emits {production.Co2Tonnes:N0} t of CO₂";
        return new ReportTable(title, ["Machine", "MWh", .. loadHeaders], rows);
    }

    private ReportTable CreatePriceTable(IReadOnlyList<ZonePriceJson> prices)
    {
        var zones = planningCase.Portfolio.Zones.Select(zone => zone.Name).ToList();
        var pricesByStage = prices.GroupBy(price => price.Stage).ToList();

        var rows = new List<string[]>();
        foreach (var stagePrices in StageLabels.PickShownStages(pricesByStage))
        {
            var means = zones.Select(zone => stagePrices.FirstOrDefault(price => price.Zone == zone)?.Mean);
            rows.Add([labels.FormatStage(stagePrices.Key), .. means.Select(mean => $"{mean:N1}")]);
        }

        return new ReportTable(
            $"Marginal prices by zone, in {planningCase.Currency}/MWh",
            [labels.ChooseHeader("Until"), .. zones],
            rows
        );
    }

    private ReportTable CreateOfferTable()
    {
        if (plan.Live is not null)
        {
            return OfferTable.Create(plan.Live.ToPlanning(), planningCase.Live.TimeZone, planningCase.Currency);
        }

        var rows = new List<string[]>();
        foreach (var offer in plan.Offers)
        {
            // An offer after the first stage depends on the scenario, so its MW are a mean.
            var remark = offer.Stage > 0 ? "expected" : "";
            rows.Add([offer.Product, $"{offer.Stage}", $"{offer.Mw:N1}", remark]);
        }

        return new ReportTable("Reserve offers", ["Product", "Stage", "MW", ""], rows);
    }
}
