using System.Net;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Questions;
using HydroDaemon.Web.Api.Views;

namespace HydroDaemon.Tests.Web;

[Collection(nameof(PlanningDaemon))]
public class WhatIfRouteTests(PlanningDaemon daemon)
{
    [Fact]
    public async Task Without_changes_the_answer_is_the_live_plan()
    {
        var answer = await AskAsync("{}");

        var profit = FindFigure(answer, WhatIfFigureKind.ExpectedProfit);
        Assert.Equal(profit.Live, profit.WhatIf, tolerance: 1e-6 * profit.Live);
        Assert.Equal(PlanningDaemon.Level, answer.Reservoirs[0].Level, tolerance: 0.5);
    }

    [Fact]
    public async Task Less_water_earns_less_and_nothing_is_published()
    {
        var answer = await AskAsync("""{"levels": {"lake": 20}, "inflowChangePercent": -50}""");

        var profit = FindFigure(answer, WhatIfFigureKind.ExpectedProfit);
        Assert.True(profit.WhatIf < profit.Live);
        Assert.Equal(20, answer.Reservoirs[0].Level, tolerance: 1e-6);

        var published = await daemon.Process.WaitForTargetsAsync("plant", sequence: 1);
        Assert.Equal(PlanningDaemon.Level, published.Reservoirs[0].Level, tolerance: 0.5);
    }

    [Fact]
    public async Task Higher_prices_earn_more()
    {
        var answer = await AskAsync("""{"priceChangePercent": 200}""");

        var profit = FindFigure(answer, WhatIfFigureKind.ExpectedProfit);
        Assert.True(profit.WhatIf > profit.Live);
    }

    [Fact]
    public async Task A_turbine_that_stands_still_offers_no_reserve()
    {
        var answer = await AskAsync(
            """{"outage": {"machine": "unit", "start": "2020-01-01T00:00Z", "end": "2200-01-01T00:00Z"}}"""
        );

        var offer = FindFigure(answer, WhatIfFigureKind.NextOffer);
        Assert.Equal("secondary", offer.Subject);
        Assert.Equal(0, offer.WhatIf);
    }

    [Theory]
    [InlineData("{", "this is not valid JSON")]
    [InlineData("[]", "the question must be a JSON object.")]
    [InlineData(
        """{"priceChangePercnt": 5}""",
        "unknown field 'priceChangePercnt'. Did you mean 'priceChangePercent'?"
    )]
    [InlineData("""{"priceChangePercent": "5"}""", "'priceChangePercent' must be a number.")]
    [InlineData(
        """{"inflowChangePercent": -100}""",
        "'inflowChangePercent' must be a number from -95 to 1000, but is -100."
    )]
    [InlineData("""{"levels": {"lak": 5}}""", "there is no lake 'lak'. Did you mean 'lake'?")]
    [InlineData("""{"levels": {"lake": null}}""", "'levels.lake' must be a number.")]
    [InlineData("""{"levels": {"lake": 101}}""", "'levels.lake' must be a number from 0 to 100, but is 101.")]
    [InlineData("""{"outage": {"machine": "unit"}}""", "'outage.start' is missing.")]
    [InlineData("""{"outage": {"start": "2030-01-01"}}""", "'outage.start' must be a time with an offset")]
    [InlineData(
        """{"outage": {"machine": "unit", "start": "2030-01-02T00:00Z", "end": "2030-01-01T00:00Z"}}""",
        "an outage needs a machine of the case, and an end after its start."
    )]
    [InlineData(
        """{"outage": {"machine": "pump", "start": "2030-01-01T00:00Z", "end": "2030-01-02T00:00Z"}}""",
        "an outage needs a machine of the case, and an end after its start."
    )]
    [InlineData(
        """{"outage": {"machine": "unit", "start": "2030-01-01T00:00Z", "end": "2030-01-02T00:00Z", "availableMw": -1}}""",
        "'outage.availableMw' must be a number of 0 or more, but is -1."
    )]
    public async Task A_faulty_question_is_refused_with_its_cause(string question, string cause)
    {
        using var answer = await PostAsync(question);

        Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
        Assert.StartsWith(cause, WireJson.Read<Explanation>(await answer.Content.ReadAsStringAsync()).Reason);
    }

    [Fact]
    public async Task A_question_of_over_64_kB_is_refused()
    {
        using var answer = await PostAsync("{}".PadRight((64 * 1024) + 1));

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, answer.StatusCode);
    }

    private static WhatIfFigure FindFigure(WhatIfView answer, WhatIfFigureKind kind) =>
        answer.Figures.Single(figure => figure.Kind == kind);

    private async Task<WhatIfView> AskAsync(string question)
    {
        using var answer = await PostAsync(question);
        answer.EnsureSuccessStatusCode();
        return WireJson.Read<WhatIfView>(await answer.Content.ReadAsStringAsync());
    }

    private Task<HttpResponseMessage> PostAsync(string question) =>
        daemon.Http.PostAsync("/api/cases/plant/what-if", new StringContent(question));
}
