using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Web.Reports;

namespace HydroDaemon.Commands;

internal static class StudyOutput
{
    /// <summary>Prints the report of a study: as JSON if <c>--json</c> is given, and otherwise as tables.</summary>
    public static void PrintStudy(this Terminal terminal, ParseResult parsed, StudyReport report)
    {
        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(report.Document);
        }
        else
        {
            terminal.PrintReport(report.Title, report.CreateTables(), report.ListNotes());
        }
    }
}
