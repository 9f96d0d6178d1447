using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;

namespace HydroDaemon.Tests.Web;

[Collection(nameof(PlanningDaemon))]
public class ScheduleRouteTests(PlanningDaemon daemon)
{
    [Fact]
    public async Task The_schedule_is_served_as_it_was_published()
    {
        var message = WireJson.Read<PlanSchedule>(await daemon.Http.GetStringAsync("/api/cases/plant/schedule"));

        Assert.Equal($"{message.PlanId}/schedule", message.Id);
        Assert.Equal(4, message.Schedule.Months.Count);
        Assert.Equal("unit", message.BreakEvenPrices[0].Machine);
    }

    [Theory]
    [InlineData("schedule.csv", "productRevenue,secondary,EUR")]
    [InlineData("break-even.csv", "unit,turbine,0,")]
    [InlineData("paths.csv", "level lake")]
    public async Task Its_files_are_among_the_exports(string file, string expected) =>
        Assert.Contains(expected, await daemon.Http.GetStringAsync($"/api/cases/plant/exports/{file}"));
}
