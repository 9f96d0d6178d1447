using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Scenarios;

/// <summary>A case may choose the model that draws the paths of each series.</summary>
public class ModelChoiceTests
{
    private const string Now = "2025-05-10";

    // The park shares the turbine's grid connection, so that the model of the wind matters too.
    private static readonly string WithWindPark =
        Plant.ReplaceOnce("price: spot}", "price: spot, maxSellMw: 130}") + "renewables: {park: {availableMw: wind}}\n";

    private static readonly Lazy<double> ObjectiveWithDefaultModels = new(() => Plan(WithWindPark, Now).Objective);

    [Theory]
    [InlineData("spot: garch, river: periodic")]
    [InlineData("spot: arima, river: history, wind: laplace")]
    [InlineData("spot: mean-reversion, river: levels")]
    public void Every_model_gives_a_plan_near_that_of_the_default_models(string models)
    {
        var text = WithWindPark.ReplaceOnce("paths: 400", $"models: {{{models}}}, paths: 400");

        var ratio = Plan(text, Now).Objective / ObjectiveWithDefaultModels.Value;

        // The very same objective would mean that the choice was ignored.
        Assert.NotEqual(1, ratio);
        Assert.Equal(1, ratio, tolerance: 0.08);
    }
}
