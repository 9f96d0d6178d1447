using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>The descent refuses a case that is more than one storage at a market, and names the cause.</summary>
public class DescentRefusalTests
{
    [Theory]
    [InlineData("zones:", "thermals: {gas: {maxMw: 5}}\nzones:", "does not support thermal plants")]
    [InlineData("reservoirs:", "reservoirs:\n  pond: {max: 5, initial: 0}", "one storage")]
    [InlineData("price: spot", "price: spot, maxSellMw: 3", "does not support maxSellMw")]
    [InlineData("zones:", "risk: {weight: 0.5}\nzones:", "risk weight")]
    [InlineData("unit: {", "unit: {commitment: {minMw: 1}, ", "does not support a commitment")]
    public void It_says_what_it_cannot_solve(string oldText, string newText, string cause)
    {
        var solvableText = RandomStorage.Text(seed: 0);
        Assert.Contains(oldText, solvableText);
        var planningCase = Case.Parse(solvableText.Replace(oldText, newText), "storage.yaml");

        var refusal = Assert.Throws<InputException>(() => Planner.Solve(planningCase, new SolveOptions("descent")));

        Assert.Contains(cause, refusal.Message);
    }
}
