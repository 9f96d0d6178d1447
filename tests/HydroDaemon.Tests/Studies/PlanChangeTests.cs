using HydroDaemon.Service.Questions;
using HydroDaemon.Tests.Daemon;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Studies;

/// <summary>The move of a figure from one plan to the next is explained by the inputs that changed.</summary>
public class PlanChangeTests
{
    [Fact]
    public async Task A_move_goes_to_its_causes_and_the_parts_add_up()
    {
        // Between two plans the lake falls from 80 to 30 hm³, and the turbine is cut to 84 MW for a day in November.
        await using var rig = await DaemonRig.StartAsync(Plant + ReserveDearInNovember, "2025-10-06T08:00");
        await rig.SendLevelAsync("2025-10-06T08:00", 80, ",'id':'first'");
        await rig.RunUntilAsync("2025-10-06T08:01");
        await rig.SendLevelAsync("2025-10-06T08:02", 30, ",'replaces':'first'");
        await rig.SendOutageAsync("2025-10-06T08:02", "2025-11-10", "2025-11-11", availableMw: 84);
        await rig.RunUntilAsync("2025-10-06T08:03");
        var laterPlan = await rig.GetLatestPlanAsync();

        var explainer = rig.Get<PlanChangeExplainer>();
        var change = await explainer.ExplainAsync(laterPlan, earlier: null, TestContext.Current.CancellationToken);

        var moves = change.Moves;
        Assert.All(moves, move => Assert.Equal(move.To - move.From, move.Parts.Values.Sum(), tolerance: 1e-9));

        // A move gives the water value per MWh, and a target gives it per hm³.
        const double MwhPerHm3 = 2000;
        var waterValue = moves[0];
        var target = laterPlan.Live.Reservoirs[0].TargetAt(waterValue.Time);
        Assert.Equal(target.WaterValue / MwhPerHm3, waterValue.To, tolerance: 1e-9);

        // Water has become dearer, and nearly all of that is due to the level.
        var rise = waterValue.To - waterValue.From;
        Assert.True(rise > 1, $"The water value rose by {rise}.");
        Assert.True(waterValue.Parts["level"] > 0.9 * rise, string.Join(", ", waterValue.Parts));
        Assert.Equal(0, waterValue.Parts["prices"]);
        Assert.Equal(0, waterValue.Parts["inflow"]);
        Assert.Equal(0, waterValue.Parts["auctions"], tolerance: 1e-6);

        // Symmetric reserve can take half of the range above the minimum load of 24 MW.
        var novemberOffer = moves[1];
        Assert.Equal((120 - 24) / 2, novemberOffer.From);
        Assert.Equal((84 - 24) / 2, novemberOffer.To);
    }
}
