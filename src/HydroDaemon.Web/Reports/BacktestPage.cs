using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports;

internal static class BacktestPage
{
    public static string Of(BacktestDocument report, Backtest test, HistoricalData past)
    {
        var (portfolio, tables) = (past.Case.Portfolio, BacktestTables.Of(report).Select(Html.Table).ToList());
        var mwhPerUnit = portfolio.ComputeEnergyEquivalents();
        List<Chart> charts =
        [
            Daily("Money so far against perfect foresight, without the water in store", report.Currency, days =>
                Behind(days, test.Days[0])
            ),
            .. portfolio.Lakes.SelectMany(r =>
                (Chart[])
                    [
                        Daily($"Level of {portfolio.Reservoirs[r].Name}", portfolio.Reservoirs[r].Unit.Name, days =>
                            days.Select(day => day.Levels[r])
                        ),
                        Daily($"Water value of {portfolio.Reservoirs[r].Name}", $"{report.Currency}/MWh", days =>
                            days[0].Instructions.Targets is null
                                ? null
                                : days.Select(day => day.Instructions.Targets![r].WaterValue / mwhPerUnit[r])
                        ),
                    ]
            ),
            .. portfolio.Reserves.Select(
                (product, p) =>
                    Daily($"Reserve held of {product.Name}", "MW", days =>
                        days == test.Days[0] || days.Any(day => day.ReserveMw[p] > 0)
                            ? days.Select(day => day.ReserveMw[p])
                            : null
                    )
            ),
        ];
        return Html.Page(
            BacktestTables.Title(report),
            [tables[0], Html.Cards(charts), .. tables.Skip(1), Html.Notes(report.Notes)]
        );

        Chart Daily(string title, string unit, Func<IReadOnlyList<BookedDay>, IEnumerable<double>?> values) =>
            new(
                title,
                Axis.ForTime(past.Zone),
                new Axis(unit),
                [
                    .. test.Strategies.Select(
                        (strategy, i) =>
                            new ChartSeries(
                                strategy.Name,
                                SeriesStyle.Ink.Advance(i),
                                Axis.ToCoordinates(test.Days[i].Select(day => past.Zone.StartOfDay(day.Date))),
                                [.. values(test.Days[i]) ?? []]
                            )
                    ),
                ]
            );
    }

    private static IEnumerable<double> Behind(IReadOnlyList<BookedDay> days, IReadOnlyList<BookedDay> best)
    {
        double sum = 0;
        foreach (var (mine, theirs) in days.Zip(best))
        {
            yield return sum += Money(mine) - Money(theirs);
        }

        static double Money(BookedDay day) => day.EnergyRevenue + day.ReserveRevenue - day.Charges;
    }
}
