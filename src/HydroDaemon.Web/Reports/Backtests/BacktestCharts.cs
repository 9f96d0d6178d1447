using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports.Backtests;

/// <summary>The charts of a back-test. Each has a line for each strategy, with one point a day.</summary>
internal sealed class BacktestCharts(Backtest backtest, HistoricalData history)
{
    private readonly Portfolio portfolio = history.Case.Portfolio;
    private readonly IReadOnlyList<BookedDay> perfectForesightDays = backtest.DaysOf(Backtest.PerfectForesightName);

    public IEnumerable<Chart> CreateAll()
    {
        yield return CreateDailyChart(
            "Money so far against perfect foresight, without the water in store",
            history.Case.Currency,
            AccumulateLeadOverPerfectForesight
        );

        foreach (var lake in portfolio.Lakes)
        {
            yield return CreateLevelChart(lake);
            yield return CreateWaterValueChart(lake);
        }

        foreach (var (index, product) in portfolio.Reserves.Index())
        {
            yield return CreateDailyChart($"Reserve held of {product.Name}", "MW", days => ListReserveMw(days, index));
        }
    }

    private static double ComputeNetRevenue(BookedDay day) => day.EnergyRevenue + day.ReserveRevenue - day.Charges;

    private IEnumerable<double> AccumulateLeadOverPerfectForesight(IReadOnlyList<BookedDay> days)
    {
        double lead = 0;
        foreach (var (day, perfectDay) in days.Zip(perfectForesightDays))
        {
            lead += ComputeNetRevenue(day) - ComputeNetRevenue(perfectDay);
            yield return lead;
        }
    }

    private IEnumerable<double> ListReserveMw(IReadOnlyList<BookedDay> days, int product)
    {
        // Perfect foresight always has its line, so that the chart also shows when nobody sold the product.
        var isShown = days == perfectForesightDays || days.Any(day => day.ReserveMw[product] > 0);
        return isShown ? days.Select(day => day.ReserveMw[product]) : [];
    }

    private Chart CreateLevelChart(int lake)
    {
        var reservoir = portfolio.Reservoirs[lake];
        return CreateDailyChart($"Level of {reservoir.Name}", reservoir.Unit.Name, days =>
            days.Select(day => day.Levels[lake])
        );
    }

    private Chart CreateWaterValueChart(int lake)
    {
        var mwhPerUnit = portfolio.ComputeEnergyEquivalents()[lake];
        var title = $"Water value of {portfolio.Reservoirs[lake].Name}";
        return CreateDailyChart(title, $"{history.Case.Currency}/MWh", ListWaterValues);

        IEnumerable<double> ListWaterValues(IReadOnlyList<BookedDay> days)
        {
            var hasTargets = days[0].Instructions.Targets is not null;
            return hasTargets ? days.Select(day => day.Instructions.Targets![lake].WaterValue / mwhPerUnit) : [];
        }
    }

    /// <param name="listValues">Gives a value for each day of a strategy, or none to leave the strategy out.</param>
    private Chart CreateDailyChart(
        string title,
        string unit,
        Func<IReadOnlyList<BookedDay>, IEnumerable<double>> listValues
    )
    {
        var series = new List<ChartSeries>();
        foreach (var (i, strategy) in backtest.Strategies.Index())
        {
            var days = backtest.Days[i];
            var times = Axis.ToCoordinates(days.Select(day => history.Zone.StartOfDay(day.Date)));
            series.Add(new ChartSeries(strategy.Name, SeriesStyle.Ink.Advance(i), times, [.. listValues(days)]));
        }

        return new Chart(title, Axis.ForTime(history.Zone), new Axis(unit), series);
    }
}
