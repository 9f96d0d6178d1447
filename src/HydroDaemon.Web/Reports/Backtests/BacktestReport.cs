using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports.Backtests;

/// <summary>The report of the command <c>backtest</c>.</summary>
internal sealed class BacktestReport(
    HistoricalData history,
    BacktestSettings settings,
    Backtest backtest,
    Pairings? pairings
) : StudyReport
{
    public override BacktestDocument Document { get; } =
        BacktestDocument.Create(history.Case, settings, backtest, pairings);

    public override string Title =>
        $"Back-test of {Document.Case} from {Document.From:R} to {Document.To:R}, with {Document.Replan} plans. "
        + $"Money in {Document.Currency}.";

    protected override int TableCountAboveCharts => 1;

    private Portfolio Portfolio => history.Case.Portfolio;

    public override IEnumerable<ReportTable> CreateTables() => new BacktestTables(Document).CreateAll();

    public override IEnumerable<string> ListNotes() => Document.Notes;

    protected override IEnumerable<Chart> CreateCharts() => new BacktestCharts(backtest, history).CreateAll();

    protected override IEnumerable<ReportFile> ListDataFiles() =>
        [
            ReportFile
                .FromBytes("years.csv", () => BacktestCsv.CreateYears(backtest))
                .WithOwnerShare(Portfolio.PartialShare),
            ReportFile
                .FromBytes("days.csv", () => BacktestCsv.CreateDays(backtest, Portfolio))
                .WithOwnerShare(Portfolio.PartialShare),
            ReportFile.FromText("recording.jsonl", CreateRecording),
        ];

    /// <summary>Creates the messages that a daemon would have received during the back-test.</summary>
    private string CreateRecording()
    {
        // The levels and awards are those of the first strategy after perfect foresight, unless that ran alone.
        var days = backtest.Days.Count > 1 ? backtest.Days[1] : backtest.Days[0];
        var messages = HistoryMessages.CreateRecording(history, Backtest.SpanOf(history, settings), days);
        return string.Concat(messages.Select(message => message.ToLine() + "\n"));
    }
}
