using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Demo;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Web.Reports;

namespace HydroDaemon.Commands;

internal static class BidCommand
{
    private static readonly Option<string> Product = new("--product")
    {
        Description = "Take the next gate closure of this product.",
        HelpName = "NAME",
    };
    private static readonly Option<string> Out = new("--out")
    {
        Description = "Write the documents there: HTML, XLSX, CSV, XML and JSON.",
        HelpName = "DIR",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new PlanningCommand(
            "bid",
            "Prepares the bid for the next gate closure. Example: bid plant.yaml --level lake=92 --out bid",
            Out,
            Product
        );
        command.SetCancellableAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var options = CommonOptions.ReadSolveOptions(parsed, cancellation);
        var file = CaseFile.Load(parsed.GetRequiredValue(CommonOptions.CasePath));
        var (planningCase, products) = (
            file.Case,
            file.Case.Portfolio.Reserves.Select(product => product.Name).ToList()
        );
        var wanted = parsed.GetValue(Product);
        if (products.Count == 0 || (wanted is not null && !products.Contains(wanted)))
        {
            throw new InputException(
                products.Count == 0
                    ? $"'{planningCase.Name}' has no reserve product to bid for. Add one under 'reserves'."
                    : $"--product: there is no product '{wanted}'. {Spelling.Suggest(wanted!, products)}"
            );
        }

        var solved = Planner.SolveWithPolicy(
            planningCase,
            await new PlanningInputReader(parsed, terminal).ReadAsync(file, cancellation),
            options
        );
        var auction = Auction
            .FindUpcoming(planningCase, solved.Plan.Live!)
            .Find(next => wanted is null || next.Lots.Any(lot => products[lot.Product] == wanted))
            ?? throw new InputException("no auction is open within the horizon. Use more stages.");
        var bid = BidDrafts.Create(new Bidder(solved, solved.Live!, options).Prepare(auction), 1, solved, 0, options);
        bid = parsed.GetValue(PlanningInputOptions.Synthetic)
            ? bid with
            {
                Warnings = [SyntheticValley.Warning, .. bid.Warnings],
            }
            : bid;
        var tables = new BidTables(bid);
        await OutputFolder.WriteFilesAsync(parsed, Out, bid.ListFiles(), cancellation);
        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(bid);
        }
        else
        {
            terminal.PrintReport(
                tables.Title,
                [tables.CreateStepTable(), tables.CreateOutcomeTable()],
                [.. tables.ListReasons(), .. bid.Warnings]
            );
        }
    }
}
