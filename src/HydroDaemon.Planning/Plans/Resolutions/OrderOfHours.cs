using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Scenarios;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Resolutions;

/// <summary>Finds out whether a plant's storage makes it matter in which order the hours of a stage come.</summary>
internal sealed class OrderOfHours(Portfolio portfolio, CaseModels models, Timetable timetable)
{
    /// <summary>Says which storage needs the hours in their order, or returns null if none does.</summary>
    public string? FindReason()
    {
        // A lake that lasts for days still runs into its limits in the middle of a short stage.
        var longestStageHours = Math.Max(
            NodaConstants.HoursPerWeek,
            timetable.CalendarStages.Max(stage => stage.Hours())
        );
        foreach (var lake in portfolio.Lakes)
        {
            var hours = ComputeHoursToFillOrEmpty(lake);
            if (hours < longestStageHours)
            {
                return $"'{portfolio.Reservoirs[lake].Name}' can fill or empty in {hours:N0} hours";
            }
        }

        // However large it is, an empty lake could otherwise sell on Monday what it pumps on Sunday.
        var lakes = portfolio.Lakes;
        var pump = portfolio.Pumps.FirstOrDefault(pump => lakes.Contains(pump.To.Reservoir));
        return pump is null
            ? null
            : $"water must be pumped into '{portfolio.Reservoirs[pump.To.Reservoir].Name}' before it is sold";
    }

    private static double MaxUnitsPerHour(Parameter capacityMw, double unitsPerMwh) =>
        (capacityMw.MaxValue ?? 0) * unitsPerMwh;

    /// <summary>A minimum that holds only in some seasons leaves the whole lake usable in the others.</summary>
    private static double FindLeastValue(Parameter minLevel) =>
        minLevel is ConstantParameter constant ? constant.Number : 0;

    /// <summary>The hours in which a lake's machines, or all that can flow in, move what it holds between its limits.</summary>
    private double ComputeHoursToFillOrEmpty(int lake)
    {
        var reservoir = portfolio.Reservoirs[lake];
        var usable = FindGreatestValue(reservoir.MaxLevel) - FindLeastValue(reservoir.MinLevel);

        var takenPerHour = 0.0;
        var broughtPerHour = FindGreatestValue(reservoir.Inflow) * reservoir.Unit.ContentPerFlowHour;
        foreach (var turbine in portfolio.Turbines)
        {
            takenPerHour += turbine.From == lake ? MaxUnitsPerHour(turbine.MaxMw, turbine.UnitsPerMwh) : 0;
            var arrivals = turbine.To.Where(arrival => arrival.Reservoir == lake);
            broughtPerHour += arrivals.Sum(arrival => MaxUnitsPerHour(turbine.MaxMw, arrival.UnitsPerMwh));
        }

        foreach (var pump in portfolio.Pumps)
        {
            takenPerHour +=
                pump.From is { } source && source.Reservoir == lake
                    ? MaxUnitsPerHour(pump.MaxMw, source.UnitsPerMwh)
                    : 0;
            broughtPerHour += pump.To.Reservoir == lake ? MaxUnitsPerHour(pump.MaxMw, pump.To.UnitsPerMwh) : 0;
        }

        return usable / Math.Max(takenPerHour, broughtPerHour);
    }

    /// <summary>The greatest value of a parameter. For a series, that is its greatest expected mean over a stage.</summary>
    private double FindGreatestValue(Parameter parameter)
    {
        if (parameter is not SeriesParameter source)
        {
            return parameter.MaxValue!.Value;
        }

        var model = models.Models.First(model => model.Definition.Name == source.Series);
        return source.Scale * timetable.CalendarStages.Max(model.ExpectedOver);
    }
}
