using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Tests.Cases;

/// <summary>Each row spoils one passage of a valid case. The message must name the file, line and cause.</summary>
public class CaseMistakeTests
{
    private const string ExplicitCase = """
        horizon: {stageHours: [10, 10], blocks: [0.5, 0.5]}
        reservoirs:
          upper: {max: 100, initial: 50, inflow: rain}
          lower: {max: 100, initial: 50}
        turbines:
          first: {from: upper, to: lower, maxMw: 5}
          second: {from: lower, maxMw: 5}
        zones:
          market: {price: [30, 40]}
        scenarios:
          stages:
          - nodes: [{values: {rain: 1}}]
          - nodes:
            - {values: {rain: 1}, probability: 0.4}
            - {values: {rain: 2}, probability: 0.6}
        """;

    [Theory]
    [InlineData("lower, maxMw: 5}\n  second", "lower, maxMv: 5}\n  second", 6, "Did you mean 'maxMw'?")]
    [InlineData("from: lower, maxMw: 5", "from: lower, maxMw: -5", 7, "must not be negative")]
    [InlineData("probability: 0.6", "probability: 0.5", 13, "add up to 0.9")]
    [InlineData("from: lower, maxMw", "from: lower, to: upper, maxMw", 7, "circle")]
    [InlineData("[30, 40]", "[30, 40, 50]", 9, "has 3 entries, but needs 2")]
    [InlineData("[30, 40]", "[[30, 31, 32], 40]", 9, "one for each block")]
    [InlineData("from: upper", "from: uper", 6, "Did you mean 'upper'?")]
    [InlineData("inflow: rain", "inflow: snow", 3, "snow")]
    [InlineData("initial: 50, inflow", "initial: 150, inflow", 3, "max")]
    [InlineData("initial: 50, inflow", "initial: 50,5, inflow", 3, "decimal point")]
    [InlineData("blocks: [0.5, 0.5]", "blocks: [0.5, 0.6]", 1, "add up to 1.1")]
    [InlineData("  lower: {max", "  upper: {max", 4, "not valid YAML")]
    [InlineData("upper: {max", "upper: {unit: hm3, max", 6, "kwhPerM3")]
    public void A_mistake_in_an_explicit_case_gets_file_line_and_cause(
        string right,
        string wrong,
        int line,
        string cause
    ) => AssertRefused(ExplicitCase, right, wrong, line, cause);

    [Theory]
    [InlineData("Europe/Zurich", "Europe/Zurik", 2, "Did you mean 'Europe/Zurich'?")]
    [InlineData("maxMw: 120", "maxMw: [120, 100]", 6, "rolling horizon")]
    [InlineData("unit: EUR/MWh", "unit: CHF/MWh", 11, "exchange rate")]
    [InlineData("unit: m3/s", "unit: MW", 4, "m3/s")]
    [InlineData("price: spot", "price: river", 8, "river")]
    [InlineData("step: month", "step: fortnight", 2, "not allowed")]
    [InlineData("maxMw: 120", "maxMw: {byMonth: [1, 2]}", 6, "needs 12")]
    public void A_mistake_in_a_live_case_gets_file_line_and_cause(string right, string wrong, int line, string cause) =>
        AssertRefused(Synthetic.Plant, right, wrong, line, cause);

    private static void AssertRefused(string validText, string right, string wrong, int line, string cause)
    {
        // The case must be valid without the mistake, or the message could be about something else.
        Case.Parse(validText, "case.yaml");
        var spoiltText = validText.ReplaceOnce(right, wrong);

        var error = Assert.Throws<InputException>(() => Case.Parse(spoiltText, "case.yaml"));

        Assert.StartsWith($"case.yaml:{line}: ", error.Message);
        Assert.Contains(cause, error.Message);
    }
}
