using System.Text;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Storage;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon;

public class IntakeTests
{
    private const string Now = "2025-10-27T08:00";
    private const string Level =
        "'case':'plant','reservoir':'lake','time':'2025-10-27T07:00:00+01:00','unit':'hm3','value':40";
    private const string Flow =
        "'series':'river','start':'2025-10-25T00:00:00+02:00','resolution':'P1D','unit':'m³/s','values':[1,null,3]";

    [Theory]
    [InlineData("reservoir-level", ",'value':40", "", "'value' is missing")]
    [InlineData("reservoir-level", "40", "null", "'value' is missing")]
    [InlineData("reservoir-level", "40", "'40'", "'value' must be a number")]
    [InlineData("reservoir-level", "40", "1e999", "'value'")]
    [InlineData("reservoir-level", "40", "40,'value':41", "'value'")]
    [InlineData("reservoir-level", "hm3", "GWh", "the unit is 'GWh', but the reservoir 'lake' is in hm3")]
    [InlineData("reservoir-level", "'lake'", "'lac'", "no reservoir 'lac'")]
    [InlineData("reservoir-level", "'plant'", "'plan'", "no case 'plan'")]
    [InlineData("reservoir-level", "+01:00", "", "'time' must be a time with an offset")]
    [InlineData("reservoir-level", "40", "40,", "not valid JSON")]
    [InlineData("reservoir-level", "40", "40,'id':'a\\u0000'", "control character")]
    [InlineData("reservoir-level", "40", "40,'id':'\\ud800'", "valid text")]
    [InlineData("inflow", "'river'", "'rivre'", "no series 'rivre'. Did you mean 'river'?")]
    [InlineData("inflow", "m³/s", "l/s", "the unit is 'l/s'")]
    [InlineData("inflow", "P1D", "daily", "resolution")]
    [InlineData("inflow", "P1D", "PT0S", "resolution")]
    [InlineData("inflow", "P1D", "P999Y", "at most 100 years")]
    [InlineData("inflow", "[1,null,3]", "[]", "from 1 to")]
    [InlineData("inflow", "[1,null,3]", "[1,'x']", "'values[1]' must be a list of numbers")]
    [InlineData("inflow", "3]", "3],'forcast':true", "Did you mean 'forecast'?")]
    [InlineData("market-price", "", "", "kind inflow")]
    public void A_faulty_message_is_refused_with_its_reason_and_kept(
        string type,
        string right,
        string wrong,
        string reason
    )
    {
        using var bench = new Bench(Plant, Now);
        var fields = type == "reservoir-level" ? Level : Flow;
        var receipt = bench.Send(Now, type, right.Length == 0 ? fields : fields.Replace(right, wrong));
        Assert.Equal(Verdict.Refused, receipt.Status);
        Assert.Contains(reason, receipt.Reason);
        var kept = Assert.Single(bench.Daemon.Station.Refused.After(0, 10));
        Assert.Contains(wrong.Replace('\'', '"'), Encoding.UTF8.GetString(kept.Body));
        Assert.DoesNotContain(new Journal(bench.Database).After(0), entry => entry.Type == type);
    }

    [Fact]
    public void A_repeat_changes_nothing_and_other_content_under_its_id_is_refused()
    {
        using var bench = new Bench(Plant, Now);
        Assert.Equal(Verdict.Accepted, bench.Send(Now, "reservoir-level", $"'id':'a',{Level}").Status);
        Assert.Equal(
            Verdict.Repeat,
            bench
                .Send(
                    Now,
                    "reservoir-level",
                    $"{Level.Replace("07:00:00+01:00", "06:00Z")}.0, 'id':'a', 'sender':'scada'"
                )
                .Status
        );
        Assert.Equal(Verdict.Conflict, bench.Send(Now, "reservoir-level", $"'id':'a',{Level}.5").Status);
        Assert.Equal(40, bench.Until(Now).Targets.Single().Reservoirs[0].Level);
    }

    [Fact]
    public void MassTransits_envelope_is_opened()
    {
        using var bench = new Bench(Plant, Now);
        var envelope =
            $"{{'messageType':['urn:message:HydroDaemon.Contracts:ReservoirLevel'],'message':{{'id':'a',{Level}}}}}".Replace(
                '\'',
                '"'
            );
        Assert.Equal(
            new Receipt(Verdict.Accepted, "a"),
            bench.Daemon.Send(new RecordedMessage(At(Now), "reservoir-level", envelope))
        );
    }

    [Fact]
    public void A_day_is_a_local_day_and_null_is_a_gap()
    {
        using var bench = new Bench(Plant, "2025-10-25T08:00");
        bench.Send("2025-10-28T08:00", "inflow", Flow);
        var river = bench
            .Daemon.Station.Follower.Read(site => site.KnownAt(site.Catalogue.Cases[0], At("2025-10-28T08:00")))
            .Known.Series["river"]
            .Measured;
        Assert.Equal(
            [new TimeAverage(Mean: 1, Coverage: 1), TimeAverage.None, new TimeAverage(Mean: 3, Coverage: 1)],
            Enumerable.Range(25, 3).Select(day => river.AverageOver(Between($"2025-10-{day}", $"2025-10-{day + 1}")))
        );
    }
}
