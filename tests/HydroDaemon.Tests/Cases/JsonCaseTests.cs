using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Tests.Cases;

public class JsonCaseTests
{
    // It is indented with tabs, which YAML's own block style forbids.
    private const string Json = "{\n\t\"horizon\": {\"stageHours\": [2]},\n\t\"zones\": {\"z\": {\"price\": 3}}\n}";

    [Fact]
    public void A_case_may_be_json()
    {
        var planningCase = Case.Parse(Json, "folder/small.json");

        Assert.Equal(new ConstantParameter(3), planningCase.Portfolio.Zones[0].Price);
    }

    [Fact]
    public void By_default_a_case_is_named_after_its_file_and_counts_in_euros()
    {
        var planningCase = Case.Parse(Json, "folder/small.json");

        Assert.Equal("small", planningCase.Name);
        Assert.Equal("EUR", planningCase.Currency);
    }
}
