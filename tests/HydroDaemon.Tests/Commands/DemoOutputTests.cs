namespace HydroDaemon.Tests.Commands;

public class DemoOutputTests
{
    [Fact]
    public async Task The_demo_says_that_it_is_synthetic_and_shows_targets_and_offers()
    {
        string[] expectedTexts = ["synthetic", "Targets for lake", "Water value", " open ", "awarded", "CVaR"];

        var result = await Project.RunAsync("demo");

        Assert.Equal(0, result.Code);
        Assert.Empty(result.Errors);
        Assert.All(expectedTexts, text => Assert.Contains(text, result.Output));
    }
}
