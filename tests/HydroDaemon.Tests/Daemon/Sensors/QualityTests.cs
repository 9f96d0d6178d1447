using System.Text;
using HydroDaemon.Contracts;
using HydroDaemon.Planning;
using HydroDaemon.Service.Messaging;

namespace HydroDaemon.Tests.Daemon.Sensors;

public class QualityTests
{
    private const string Level = "'case':'plant','reservoir':'lake','time':'2025-01-10T00:00Z','unit':'hm3','value':8";
    private const string Flows = "'series':'river','start':'2025-01-01T00:00Z','resolution':'PT1H','unit':'m3/s'";

    [Theory]
    [InlineData("null", "Good")]
    [InlineData("'Good_LocalOverride'", "Good")]
    [InlineData("0", "Good")]
    [InlineData("192", "Good")]
    [InlineData("true", "Good")]
    [InlineData("'UncertainLastUsableValue'", "Uncertain")]
    [InlineData("1083179008", "Uncertain")]
    [InlineData("{'of':'our own'}", "Uncertain")]
    [InlineData("'BAD'", "Bad")]
    [InlineData("'BadSensorFailure'", "Bad")]
    [InlineData("'0x808C0000'", "Bad")]
    [InlineData("-2138308608", "Bad")]
    [InlineData("24", "Bad")]
    [InlineData("false", "Bad")]
    public void Words_and_status_codes_are_read(string json, string expected)
    {
        var level = (ReservoirLevel)Read("reservoir-level", $"{Level},'quality':{json}");

        Assert.Equal(expected, QualityFlags.ReadWorst(level.Quality).ToString());
    }

    [Theory]
    [InlineData("['good','bad',null]")]
    [InlineData("'good, bad, uncertain'")]
    public void A_bad_value_among_good_ones_is_a_gap(string json)
    {
        var flows = (SeriesMessage)Read("inflow", $"{Flows},'values':[1,2,3],'quality':{json}");

        Assert.Equal([1, 3], flows.ToSamples(Synthetic.Zurich).Select(sample => sample.Value));
    }

    [Fact]
    public void A_similar_field_is_refused_only_if_it_says_bad()
    {
        Assert.NotNull(Read("reservoir-level", $"{Level},'quantity':'volume'"));
        Assert.Throws<InputException>(() => Read("reservoir-level", $"{Level},'qualty':'bad'"));
    }

    private static Message Read(string type, string fields) =>
        MessageReader.Read(type, Encoding.UTF8.GetBytes($"{{'id':'a',{fields}}}".Replace('\'', '"')));
}
