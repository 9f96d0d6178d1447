using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Reading;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace HydroDaemon.Web.Page.History;

/// <summary>A stored plan with the inputs, the messages and the case that it knew.</summary>
public sealed partial class PastPlan
{
    private string caseText = "";
    private Case pastCase = null!;
    private InputFreshness[] inputs = [];
    private List<JournalEntry> messages = [];

    [CascadingParameter]
    private StoredPlan Plan { get; set; } = null!;

    [Inject]
    private Journal Journal { get; set; } = null!;

    private DateTimeZone Zone => pastCase.Live.TimeZone;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        var entries = await Journal.ReadAtAsync(Plan.Uses, cancellation);
        messages = entries.FindAll(entry => MessageTypes.Inbound.ContainsKey(entry.Type));

        // The first of the entries that a plan uses is its case.
        var caseEntry = entries.First(entry => entry.Position == Plan.Uses[0]);
        caseText = WireJson.Read<CaseEntry>(caseEntry.Body).Text!;
        pastCase = CaseReader.ReadStored(caseText, $"{Plan.Case}.yaml");
        inputs = PlanPublications.ListInputFreshness(Plan.Live);
    }

    private string DescribeKnownUntil(InputFreshness input) =>
        input.Until is { } until ? DisplayText.FormatLocalTime(until.ToInstant(), Zone) : "never";
}
