using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Planning.Valuation;

/// <summary>Whole local days by the hour.</summary>
internal sealed class HourCalendar
{
    public HourCalendar(Interval span, DateTimeZone zone)
    {
        (Span, Zone, Hours) = (span, zone, CalendarSteps.HoursOf(span));
        Clocks = Array.ConvertAll(Hours, hour => hour.Start.InZone(zone).LocalDateTime);
        Days = Runs(CalendarStep.Day);
    }

    public Interval Span { get; }

    public DateTimeZone Zone { get; }

    public Interval[] Hours { get; }

    public LocalDateTime[] Clocks { get; }

    public Range[] Days { get; }

    /// <summary>The hours of each period.</summary>
    public Range[] Runs(CalendarStep step) =>
        [.. step.Over(Span, Zone).Select(period => At(period.Start)..At(period.End))];

    private int At(Instant time) => (int)Math.Clamp(Math.Round((time - Span.Start).TotalHours), 0, Hours.Length);
}

/// <summary>What a run of hours has brought.</summary>
internal sealed class Takings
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
        MostSold,
        MostBought,
        TurbineCost,
        TurbineOn,
        PumpCost,
        PumpOn;
    public double RenewableMw,
        RenewableCost,
        Support,
        FlexibilityPremium,
        FirstReserve,
        SecondReserve;

    public static bool IsPeak(LocalDateTime clock) => clock.Hour is >= 8 and < 20;

    /// <param name="series">By the hour.</param>
    public static void Fill(
        HourTerms[] hours,
        StoragePlant plant,
        Support? support,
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
            var at = new Situation(0, h, calendar.Clocks[h].Date, series);
            hours[h] = new HourTerms
            {
                Price = zone.Price!.At(at),
                Fee = zone.GridFee?.At(at) ?? 0,
                MostSold = zone.MaxSellMw?.At(at) ?? 1e15,
                MostBought = zone.MaxBuyMw?.At(at) ?? 1e15,
                TurbineCost = turbine?.Cost.At(at) + (turbine?.Burn?.PerMwh * turbine?.Burn?.Cost(at) ?? 0) ?? 0,
                TurbineOn = turbine?.OnOff?.Hourly(turbine.Burn, at) ?? 0,
                PumpCost = pump?.Cost.At(at) + pump?.GridFee.At(at) ?? 0,
                PumpOn = pump?.OnOff?.Hourly(null, at) ?? 0,
                RenewableMw = Math.Max(0, park?.MaxMw.At(at) ?? 0),
                RenewableCost = park?.Cost.At(at) ?? 0,
                FlexibilityPremium = support is null || IsPeak(calendar.Clocks[h]) ? 0 : support.FlexibilityPremium,
                FirstReserve = reserves.Count > 0 ? reserves[0].Price.At(at) : 0,
                SecondReserve = reserves.Count > 1 ? reserves[1].Price.At(at) : 0,
            };
        }

        var months = support is null ? [] : calendar.Runs(CalendarStep.Month);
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
                        : Math.Max(0, support.Tariff - (worth / mwh)) + support.Management;
            }
        }
    }

    /// <summary>What a move earns with the best output of the renewable plant. Minus infinity if the connection cannot take it.</summary>
    public readonly double Gain(in Move move, out double renewableMw)
    {
        var (balance, best) = (move.PumpMw - move.TurbineMw, double.NegativeInfinity);
        double least = double.MaxNative(0, balance - MostBought),
            most = double.MinNative(RenewableMw, balance + MostSold);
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

    public readonly double Pay(Holding holding) =>
        holding.Mw.Length switch
        {
            0 => 0,
            1 => holding.Mw[0] * FirstReserve,
            _ => (holding.Mw[0] * FirstReserve) + (holding.Mw[1] * SecondReserve),
        };

    public readonly void Book(Takings takings, in Move move, Holding holding)
    {
        var gain = Gain(move, out var mw);
        var sold = Price * Math.Max(0, mw + move.TurbineMw - move.PumpMw);
        takings.Spot += sold;
        takings.Reserve += Pay(holding);
        takings.Support += Supported(move, mw);
        takings.Expenses += sold + Supported(move, mw) - gain;
        takings.TurbineMwh += move.TurbineMw;
        takings.PumpMwh += move.PumpMw;
        takings.RenewableMwh += mw;
    }

    private readonly double Trade(double mw) => (Price * mw) + (Fee * double.MinNative(0, mw));

    private readonly double Cost(in Move move) =>
        (move.Turbine > 0 ? (TurbineCost * move.TurbineMw) + TurbineOn : 0)
        + (move.Pump > 0 ? (PumpCost * move.PumpMw) + PumpOn : 0);

    // Nothing is shifted while the turbine runs (Keles 6.35).
    private readonly double Supported(in Move move, double mw) =>
        (Support * mw) + (move.Turbine == 0 ? FlexibilityPremium * double.MinNative(mw, move.PumpMw) : 0);
}
