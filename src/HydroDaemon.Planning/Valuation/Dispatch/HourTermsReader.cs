using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Reserves;

namespace HydroDaemon.Planning.Valuation.Dispatch;

/// <summary>Works out a plant's <see cref="HourTerms"/> for every hour of a calendar, from one path.</summary>
/// <param name="support">The support scheme of the renewable plant, if there is one.</param>
internal sealed class HourTermsReader(StoragePlant plant, RenewableSupport? support, HourCalendar calendar)
{
    // Stands for a grid connection without a limit.
    private const double UnlimitedMw = 1e15;

    // Makes the market value of a month without output zero, instead of undefined.
    private const double NegligibleMwh = 1e-9;

    private readonly Zone zone = plant.Portfolio.Zones[0];
    private readonly IReadOnlyList<ReserveProduct> reserves = plant.Portfolio.Reserves;
    private readonly Generator? renewable = plant.Portfolio.Generators is [var generator] ? generator : null;

    /// <param name="hours">Receives the terms, by hour of the calendar.</param>
    /// <param name="path">By name of a series, its values by hour of the calendar.</param>
    public void Fill(HourTerms[] hours, IReadOnlyDictionary<string, double[]> path)
    {
        for (var hour = 0; hour < hours.Length; hour++)
        {
            hours[hour] = ReadHour(hour, path);
        }

        if (support is not null)
        {
            AddSupport(hours, support);
        }
    }

    /// <summary>Returns the mean spot price of some hours, weighted by the renewable plant's possible output.</summary>
    private static double ComputeMarketValue(ReadOnlySpan<HourTerms> hours)
    {
        double revenue = 0;
        var mwh = NegligibleMwh;
        foreach (ref readonly var hour in hours)
        {
            revenue += hour.Price * hour.RenewableMw;
            mwh += hour.RenewableMw;
        }

        return revenue / mwh;
    }

    /// <summary>Reads all terms of an hour but <see cref="HourTerms.Support"/>, which needs other hours too.</summary>
    private HourTerms ReadHour(int hour, IReadOnlyDictionary<string, double[]> path)
    {
        // The calendar counts as one stage, whose blocks are its hours.
        var localTime = calendar.LocalTimes[hour];
        var at = new BlockContext(0, hour, localTime.Date, path);
        var turbine = plant.Turbine;
        var pump = plant.Pump;
        return new HourTerms
        {
            Price = zone.Price!.ValueAt(at),
            GridFee = zone.GridFee?.ValueAt(at) ?? 0,
            MaxSellMw = zone.MaxSellMw?.ValueAt(at) ?? UnlimitedMw,
            MaxBuyMw = zone.MaxBuyMw?.ValueAt(at) ?? UnlimitedMw,
            TurbineCost = turbine is null ? 0 : RunningCosts.PerMwh(turbine.Cost, turbine.Fuel, at),
            TurbineNoLoadCostPerHour = RunningCosts.PerHourOnline(turbine?.Commitment, turbine?.Fuel, at),
            PumpCost = pump is null ? 0 : RunningCosts.PerMwh(pump, at),
            PumpNoLoadCostPerHour = RunningCosts.PerHourOnline(pump?.Commitment, fuel: null, at),
            RenewableMw = Math.Max(0, renewable?.MaxMw.ValueAt(at) ?? 0),
            RenewableCost = renewable?.Cost.ValueAt(at) ?? 0,
            FlexibilityPremium = support is null || HourCalendar.IsPeak(localTime) ? 0 : support.FlexibilityPremium,
            FirstReservePrice = reserves.Count > 0 ? reserves[0].Price.ValueAt(at) : 0,
            SecondReservePrice = reserves.Count > 1 ? reserves[1].Price.ValueAt(at) : 0,
        };
    }

    /// <summary>Sets what the renewable plant earns in each hour beyond the spot price.</summary>
    /// <remarks>
    /// A fixed tariff replaces the price. A market premium (Keles, equation 6.26) tops the plant's market value of the
    /// month before up to the tariff. The first month has no month before, and takes its own market value.
    /// <code>
    /// tariff:   Support = Tariff − Price
    /// premium:  Support = max(0, Tariff − market value) + ManagementPremium
    /// </code>
    /// </remarks>
    private void AddSupport(HourTerms[] hours, RenewableSupport scheme)
    {
        var months = calendar.HourRangesOf(CalendarStep.Month);
        for (var month = 0; month < months.Length; month++)
        {
            var monthBefore = months[Math.Max(0, month - 1)];
            var marketValue = ComputeMarketValue(hours.AsSpan(monthBefore));
            var premium = Math.Max(0, scheme.Tariff - marketValue) + scheme.ManagementPremium;
            foreach (ref var hour in hours.AsSpan(months[month]))
            {
                hour = hour with { Support = scheme.Kind == SupportKind.Tariff ? scheme.Tariff - hour.Price : premium };
            }
        }
    }
}
