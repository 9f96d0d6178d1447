using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using static HydroDaemon.Tests.Plans.SteadyPlant;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Plans;

/// <summary>A live plan decides the offers whose gates are open, and holds the others as obligations.</summary>
public class ReserveOfferTests
{
    private static readonly string DearNovember = Plant + ReserveDearInNovember;

    // November's gate closes on 25 October. This plan, from the day before, offers all 48 MW.
    private static readonly Lazy<LivePlan> PlanBeforeGate = new(() => Plan(DearNovember, "2025-10-24T14:00").Live!);

    [Fact]
    public void After_the_gate_closure_the_last_offer_holds()
    {
        var offer = PlanNovemberAfterGate(PlanBeforeGate.Value, awards: []);

        Assert.Equal(48, offer.Mw);
        Assert.Equal(OfferStatus.Offered, offer.Status);
    }

    [Fact]
    public void After_the_gate_closure_nothing_is_held_without_an_offer_or_an_award()
    {
        var offer = PlanNovemberAfterGate(previousPlan: null, awards: []);

        Assert.Equal(0, offer.Mw);
        Assert.Equal(OfferStatus.Offered, offer.Status);
    }

    [Fact]
    public void Awards_add_up_and_replace_the_last_offer()
    {
        var november = Between("2025-11-01", "2025-12-01");
        ReserveAward[] awards =
        [
            new("secondary", november, Mw: 10, Price: 30),
            new("secondary", november, Mw: 5, Price: 60),
        ];

        var offer = PlanNovemberAfterGate(PlanBeforeGate.Value, awards);

        Assert.Equal(10 + 5, offer.Mw);
        Assert.Equal(OfferStatus.Awarded, offer.Status);
    }

    [Fact]
    public void An_award_of_a_short_product_binds_its_own_hours()
    {
        const string FourHourReserve =
            "reserves: {fast: {direction: up, turbines: [unit], period: 4h, "
            + "gateClosure: {daysBefore: 1, at: '08:00'}, price: 1}}";
        const string Now = "2025-06-04T09:00";
        var award = new ReserveAward("fast", Between("2025-06-05T08:00", "2025-06-05T12:00"), Mw: 10, Price: 7);

        var withAward = Plan(Steady + FourHourReserve, Now, inputs => inputs with { Awards = [award] });
        var withoutAward = Plan(Steady + FourHourReserve, Now);

        const double Pay = 10 * 4 * 7;
        const double OpportunityCost = 10 * 4 * MarginPerMwh;
        Assert.Equal(Pay - OpportunityCost, withAward.Objective - withoutAward.Objective, precision: 3);

        // The gate for all of 5 June closed an hour ago.
        var firstOpenOffer = withAward.Live!.Offers.First(offer => offer.Status == OfferStatus.Open);
        Assert.Equal(At("2025-06-06"), firstOpenOffer.Start);
    }

    [Fact]
    public void A_week_that_runs_into_the_next_month_is_offered_once()
    {
        // Holding a MW costs the margin of 49.5 an hour. That pays at April's price of 60, and not at May's 5.
        const string WeeklyReserve =
            "reserves: {r: {direction: up, turbines: [unit], period: week, maxMw: 10, stepMw: 5, "
            + "price: {byMonth: [0, 0, 0, 60, 5, 0, 0, 0, 0, 0, 0, 0]}}}";
        var text = Steady.ReplaceOnce("step: week, stages: 4", "step: month, stages: 2") + WeeklyReserve;
        var award = new ReserveAward("r", Between("2025-04-14", "2025-04-16"), Mw: 5, Price: 60);

        var offers = Plan(text, "2025-04-10", inputs => inputs with { Awards = [award] }).Live!.Offers;

        // Each offer starts where the one before it ends.
        Assert.Equal(offers.SkipLast(1).Select(offer => offer.End), offers.Skip(1).Select(offer => offer.Start));
        double[] expectedMw =
        [
            0, // The gate of the current week has closed.
            5, // The award covers two days.
            10, // The rest of that week is open.
            10, // This is the week from 21 April.
            10, // The week from 28 April runs into May, and is offered as in April.
            0, // This is the rest of May.
        ];
        Assert.Equal(expectedMw, offers.Select(offer => offer.Mw));
    }

    private static PlannedOffer PlanNovemberAfterGate(LivePlan? previousPlan, ReserveAward[] awards)
    {
        var plan = Plan(DearNovember, "2025-10-26", inputs =>
            inputs with
            {
                PreviousPlan = previousPlan,
                Awards = awards,
            }
        );
        return plan.Live!.Offers.Single(offer => offer.Start == At("2025-11-01"));
    }
}
