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

/// <summary>The command <c>bid</c>, which prepares one bid without a daemon.</summary>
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
        OutputFolder.Validate(parsed, Out);
        var options = CommonOptions.ReadSolveOptions(parsed, cancellation);
        var file = CaseFile.Load(parsed.GetRequiredValue(CommonOptions.CasePath));
        var product = ReadProductIndex(parsed, file.Case);
        var inputs = await new PlanningInputReader(parsed, terminal).ReadAsync(file, cancellation);

        var solved = Planner.SolveWithPolicy(file.Case, inputs, options);
        var auction = FindNextAuction(file.Case, solved.Plan.Live!, product);
        var bid = new Bidder(solved, solved.Live!, options).Prepare(auction);
        var document = BidDrafts.Create(bid, revision: 1, solved, sequence: 0, options);
        if (parsed.GetValue(PlanningInputOptions.Synthetic))
        {
            document = document with { Warnings = [SyntheticValley.Warning, .. document.Warnings] };
        }

        await OutputFolder.WriteFilesAsync(parsed, Out, document.ListFiles(), cancellation);
        if (parsed.GetValue(CommonOptions.AsJson))
        {
            terminal.PrintJson(document);
        }
        else
        {
            PrintTables(terminal, document);
        }
    }

    /// <summary>Finds the product that <c>--product</c> names. Returns null if the option was not given.</summary>
    private static int? ReadProductIndex(ParseResult parsed, Case planningCase)
    {
        var names = planningCase.Portfolio.Reserves.Select(product => product.Name).ToList();
        if (names.Count == 0)
        {
            throw new InputException(
                $"'{planningCase.Name}' has no reserve product to bid for. Add one under 'reserves'."
            );
        }

        var name = parsed.GetValue(Product);
        if (name is null)
        {
            return null;
        }

        if (!names.Contains(name))
        {
            throw new InputException($"--product: there is no product '{name}'. {Spelling.Suggest(name, names)}");
        }

        return names.IndexOf(name);
    }

    /// <param name="product">The index of a product that the auction must include, or null for any.</param>
    private static Auction FindNextAuction(Case planningCase, LivePlan plan, int? product)
    {
        var upcoming = Auction.FindUpcoming(planningCase, plan);
        var next = upcoming.Find(auction => product is null || auction.Lots.Any(lot => lot.Product == product));
        return next ?? throw new InputException("no auction is open within the horizon. Use more stages.");
    }

    private static void PrintTables(Terminal terminal, BidDocument bid)
    {
        var tables = new BidTables(bid);
        terminal.PrintReport(
            tables.Title,
            [tables.CreateStepTable(), tables.CreateOutcomeTable()],
            [.. tables.ListReasons(), .. bid.Warnings]
        );
    }
}
