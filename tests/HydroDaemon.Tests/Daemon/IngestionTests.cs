using System.Text;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon;

public class IngestionTests
{
    private const string Now = "2025-10-27T08:00";
    private const string Level =
        "'case':'plant','reservoir':'lake','time':'2025-10-27T07:00:00+01:00','unit':'hm3','value':40";
    private const string Flow =
        "'series':'river','start':'2025-10-25T00:00:00+02:00','resolution':'P1D','unit':'m³/s','values':[1,null,3]";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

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
    public async Task A_faulty_message_is_refused_with_its_reason_and_kept(
        string type,
        string right,
        string wrong,
        string reason
    )
    {
        await using var rig = await DaemonRig.StartAsync(Plant, Now);
        var goodFields = type == "reservoir-level" ? Level : Flow;
        var fields = right.Length == 0 ? goodFields : goodFields.Replace(right, wrong);

        var receipt = await rig.SendAsync(Now, type, fields);

        Assert.Equal(Verdict.Refused, receipt.Status);
        Assert.Contains(reason, receipt.Reason);
        var kept = Assert.Single(await rig.Get<RefusedMessageStore>().ListAfterAsync(0, 10, Cancellation));
        Assert.Contains(wrong.Replace('\'', '"'), Encoding.UTF8.GetString(kept.Body));
        var entries = await rig.Get<Journal>().ReadAfterAsync(0, Cancellation).ToListAsync(Cancellation);
        Assert.DoesNotContain(entries, entry => entry.Type == type);
    }

    [Fact]
    public async Task A_repeat_changes_nothing_and_other_content_under_its_id_is_refused()
    {
        await using var rig = await DaemonRig.StartAsync(Plant, Now);
        var sameInOtherWords = $"{Level.Replace("07:00:00+01:00", "06:00Z")}.0, 'id':'a', 'sender':'scada'";

        var first = await rig.SendAsync(Now, "reservoir-level", $"'id':'a',{Level}");
        var repeat = await rig.SendAsync(Now, "reservoir-level", sameInOtherWords);
        var other = await rig.SendAsync(Now, "reservoir-level", $"'id':'a',{Level}.5");
        await rig.RunUntilAsync(Now);

        Assert.Equal(Verdict.Accepted, first.Status);
        Assert.Equal(Verdict.Repeat, repeat.Status);
        Assert.Equal(Verdict.Conflict, other.Status);
        Assert.Equal(40, rig.Targets.Single().Reservoirs[0].Level);
    }

    [Fact]
    public async Task MassTransits_envelope_is_opened()
    {
        await using var rig = await DaemonRig.StartAsync(Plant, Now);
        var envelope =
            $"'messageType':['urn:message:HydroDaemon.Contracts:ReservoirLevel'],'message':{{'id':'a',{Level}}}";

        var receipt = await rig.SendAsync(Now, "reservoir-level", envelope);

        Assert.Equal(new Receipt(Verdict.Accepted, "a"), receipt);
    }

    [Fact]
    public async Task A_day_is_a_local_day_and_null_is_a_gap()
    {
        await using var rig = await DaemonRig.StartAsync(Plant, "2025-10-25T08:00");

        await rig.SendAsync("2025-10-28T08:00", "inflow", Flow);

        // The clocks go back on 26 October, so that day has 25 hours.
        var river = await rig.GetMeasuredAsync("river", "2025-10-28T08:00");
        Assert.Equal(new TimeAverage(Mean: 1, Coverage: 1), river.AverageOver(Between("2025-10-25", "2025-10-26")));
        Assert.Equal(TimeAverage.None, river.AverageOver(Between("2025-10-26", "2025-10-27")));
        Assert.Equal(new TimeAverage(Mean: 3, Coverage: 1), river.AverageOver(Between("2025-10-27", "2025-10-28")));
    }

    [Fact]
    public async Task An_accepted_message_is_in_the_projection_without_a_read_of_the_journal()
    {
        await using var rig = await DaemonRig.StartAsync(Plant, Now);
        var projection = rig.Get<JournalProjector>().Unguarded;
        var positionBefore = projection.Position;

        await rig.SendAsync(Now, "reservoir-level", Level);

        Assert.Equal(positionBefore + 1, projection.Position);
    }

    [Fact]
    public async Task Messages_of_two_instances_count_in_the_order_of_the_journal()
    {
        using var database = SqliteDatabase.CreateTemporary();
        await using var first = await DaemonRig.StartAsync(Plant, Now, database);
        await using var second = await DaemonRig.StartAsync(Plant, Now, database);

        // The first instance commits its value before it has seen the second one's, which is for another day too.
        await IngestFlowAsync(second, id: "earlier", values: "5,6");
        await IngestFlowAsync(first, id: "later", values: "7");

        foreach (var rig in new[] { first, second })
        {
            var river = await rig.GetMeasuredAsync("river", Now);
            Assert.Equal(7, river.AverageOver(Between("2025-10-25", "2025-10-26")).Mean);
            Assert.Equal(6, river.AverageOver(Between("2025-10-26", "2025-10-27")).Mean);
        }
    }

    private static Task<Receipt> IngestFlowAsync(DaemonRig rig, string id, string values)
    {
        var json = $"{{'id':'{id}',{Flow.Replace("1,null,3", values)}}}".Replace('\'', '"');
        return rig.Get<MessageIngestor>().IngestAsync("inflow", Encoding.UTF8.GetBytes(json), Cancellation);
    }
}
