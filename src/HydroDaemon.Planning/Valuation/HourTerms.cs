using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Planning.Valuation;

/// <summary>Whole local days by the hour.</summary>
internal sealed class HourCalendar
{
    public HourCalendar(Interval span, DateTimeZone zone)
    {
        (Span, Zone, Hours) = (span, zone, CalendarSteps.SplitIntoHours(span));
        LocalTimes = Array.ConvertAll(Hours, hour => hour.Start.InZone(zone).LocalDateTime);
        Days = HourRangesOf(CalendarStep.Day);
    }

    public Interval Span { get; }

    public DateTimeZone Zone { get; }

    public Interval[] Hours { get; }

    public LocalDateTime[] LocalTimes { get; }

    public Range[] Days { get; }

    /// <summary>The hours of each period.</summary>
    public Range[] HourRangesOf(CalendarStep step) =>
        [.. step.PeriodsOverlapping(Span, Zone).Select(period => At(period.Start)..At(period.End))];

    private int At(Instant time) => (int)Math.Clamp(Math.Round((time - Span.Start).TotalHours), 0, Hours.Length);
}

/// <summary>What a run of hours has brought.</summary>
internal sealed class CashFlows
{
    public double Spot { get; set; }

    public double Reserve { get; set; }

    public double Support { get; set; }

    /// <summary>Power bought, charges, fuel and running costs.</summary>
    public double Expenses { get; set; }

    public double TurbineMwh { get; set; }

    public double PumpMwh { get; set; }

    public double RenewableMwh { get; set; }

    public double Return => Spot + Reserve + Support - Expenses;
}

/// <summary>The prices and limits of one hour. Costs are per MWh, but for those of being on.</summary>
internal struct HourTerms
{
    public double Price,
        Fee,
        MaxSellMw,
        MaxBuyMw,
        TurbineCost,
        TurbineNoLoadCost,
        PumpCost,
        PumpNoLoadCost;
    public double RenewableMw,
        RenewableCost,
        Support,
        FlexibilityPremium,
        FirstReservePrice,
        SecondReservePrice;

    public static bool IsPeak(LocalDateTime clock) => clock.Hour is >= 8 and < 20;

    /// <param name="series">By the hour.</param>
    public static void Fill(
        HourTerms[] hours,
        StoragePlant plant,
        RenewableSupport? support,
        HourCalendar calendar,
        IReadOnlyDictionary<string, double[]> series
    )
    {
        var (zone, turbine, pump, reserves) = (
            plant.Portfolio.Zones[0],
            plant.Turbine,
            plant.Pump,
            plant.Portfolio.Reserves
        );
        var park = plant.Portfolio.Generators is [var one] ? one : null;
        for (var h = 0; h < hours.Length; h++)
        {
            var at = new BlockContext(0, h, calendar.LocalTimes[h].Date, series);
            hours[h] = new HourTerms
            {
                Price = zone.Price!.ValueAt(at),
                Fee = zone.GridFee?.ValueAt(at) ?? 0,
                MaxSellMw = zone.MaxSellMw?.ValueAt(at) ?? 1e15,
                MaxBuyMw = zone.MaxBuyMw?.ValueAt(at) ?? 1e15,
                TurbineCost =
                    turbine?.Cost.ValueAt(at) + (turbine?.Fuel?.HeatRate * turbine?.Fuel?.CostPerFuelMwh(at) ?? 0) ?? 0,
                TurbineNoLoadCost = turbine?.Commitment?.NoLoadCostPerHour(turbine.Fuel, at) ?? 0,
                PumpCost = pump?.Cost.ValueAt(at) + pump?.GridFee.ValueAt(at) ?? 0,
                PumpNoLoadCost = pump?.Commitment?.NoLoadCostPerHour(null, at) ?? 0,
                RenewableMw = Math.Max(0, park?.MaxMw.ValueAt(at) ?? 0),
                RenewableCost = park?.Cost.ValueAt(at) ?? 0,
                FlexibilityPremium = support is null || IsPeak(calendar.LocalTimes[h]) ? 0 : support.FlexibilityPremium,
                FirstReservePrice = reserves.Count > 0 ? reserves[0].Price.ValueAt(at) : 0,
                SecondReservePrice = reserves.Count > 1 ? reserves[1].Price.ValueAt(at) : 0,
            };
        }

        var months = support is null ? [] : calendar.HourRangesOf(CalendarStep.Month);
        foreach (var (m, month) in months.Index())
        {
            // The premium makes up the tariff at the market value of the month before.
            var (worth, mwh) = (0.0, 1e-9);
            foreach (ref readonly var hour in hours.AsSpan(months[Math.Max(0, m - 1)]))
            {
                (worth, mwh) = (worth + (hour.Price * hour.RenewableMw), mwh + hour.RenewableMw);
            }

            foreach (ref var hour in hours.AsSpan(month))
            {
                hour.Support =
                    support!.Kind == SupportKind.Tariff
                        ? support.Tariff - hour.Price
                        : Math.Max(0, support.Tariff - (worth / mwh)) + support.ManagementPremium;
            }
        }
    }

    /// <summary>What a move earns with the best output of the renewable plant. Minus infinity if the connection cannot take it.</summary>
    public readonly double ProfitOf(in DispatchAction move, out double renewableMw)
    {
        var (balance, best) = (move.PumpMw - move.TurbineMw, double.NegativeInfinity);
        double least = double.MaxNative(0, balance - MaxBuyMw),
            most = double.MinNative(RenewableMw, balance + MaxSellMw);
        renewableMw = 0;
        if (RenewableMw == 0)
        {
            return least <= most + 1e-9 ? Trade(-balance) - Cost(move) : best;
        }

        // The gain bends where the connection is idle, and where the pump is fed.
        foreach (var bend in least <= most + 1e-9 ? [most, least, balance, move.PumpMw] : ReadOnlySpan<double>.Empty)
        {
            var mw = double.MaxNative(least, double.MinNative(most, bend));
            var gain = Trade(mw - balance) + Supported(move, mw) - (RenewableCost * mw);
            (best, renewableMw) = gain > best ? (gain, mw) : (best, renewableMw);
        }

        return best - Cost(move);
    }

    public readonly double ReserveRevenue(ReserveOption holding) =>
        holding.Mw.Length switch
        {
            0 => 0,
            1 => holding.Mw[0] * FirstReservePrice,
            _ => (holding.Mw[0] * FirstReservePrice) + (holding.Mw[1] * SecondReservePrice),
        };

    public readonly void AddCashFlows(CashFlows takings, in DispatchAction move, ReserveOption holding)
    {
        var gain = ProfitOf(move, out var mw);
        var sold = Price * Math.Max(0, mw + move.TurbineMw - move.PumpMw);
        takings.Spot += sold;
        takings.Reserve += ReserveRevenue(holding);
        takings.Support += Supported(move, mw);
        takings.Expenses += sold + Supported(move, mw) - gain;
        takings.TurbineMwh += move.TurbineMw;
        takings.PumpMwh += move.PumpMw;
        takings.RenewableMwh += mw;
    }

    private readonly double Trade(double mw) => (Price * mw) + (Fee * double.MinNative(0, mw));

    private readonly double Cost(in DispatchAction move) =>
        (move.Turbine > 0 ? (TurbineCost * move.TurbineMw) + TurbineNoLoadCost : 0)
        + (move.Pump > 0 ? (PumpCost * move.PumpMw) + PumpNoLoadCost : 0);

    // Nothing is shifted while the turbine runs (Keles 6.35).
    private readonly double Supported(in DispatchAction move, double mw) =>
        (Support * mw) + (move.Turbine == 0 ? FlexibilityPremium * double.MinNative(mw, move.PumpMw) : 0);
}
