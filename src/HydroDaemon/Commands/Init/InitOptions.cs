using System.CommandLine;

namespace HydroDaemon.Commands.Init;

/// <summary>The options of <c>init</c>. An option's description is also the question that asks for it.</summary>
internal static class InitOptions
{
    public static readonly Option<string> Capacity = new("--max")
    {
        Description = "What the lake holds, in hm³.",
        HelpName = "HM3",
    };

    public static readonly Option<string> Initial = new("--initial")
    {
        Description = "What is in the lake now, in hm³. [half]",
        HelpName = "HM3",
    };

    public static readonly Option<string> MaxMw = new("--max-mw")
    {
        Description = "The turbine's capacity, in MW.",
        HelpName = "MW",
    };

    public static readonly Option<string> KwhPerM3 = new("--kwh-per-m3")
    {
        Description = "The kWh that a m³ yields: about the head in m, over 420.",
        HelpName = "KWH",
    };

    public static readonly Option<string> Prices = new("--prices")
    {
        Description = "A file of hourly prices. [none]",
        HelpName = "FILE",
    };

    public static readonly Option<string> PriceColumn = new("--price-column")
    {
        Description = "Where the file has several.",
        HelpName = "NAME",
    };

    public static readonly Option<string> Inflows = new("--inflows")
    {
        Description = "A file of inflows. [none]",
        HelpName = "FILE",
    };

    public static readonly Option<string> InflowColumn = new("--inflow-column")
    {
        Description = "Where the file has several.",
        HelpName = "NAME",
    };

    public static readonly Option<string> ReservePrice = new("--reserve-price")
    {
        Description = "What monthly reserve pays, per MW and hour. [no reserve]",
        HelpName = "PRICE",
    };

    public static readonly Option<string> MinMw = new("--min-mw")
    {
        Description = "The turbine's least load while it holds reserve, in MW. [a fifth]",
        HelpName = "MW",
    };

    public static readonly Option<string> TimeZone = new("--time-zone")
    {
        Description = "The plant's time zone. [Europe/Zurich]",
        HelpName = "ZONE",
    };

    public static readonly Option<string> Currency = new("--currency")
    {
        Description = "The currency of the prices. [EUR]",
        HelpName = "CODE",
    };

    /// <summary>All of them, in the order in which the help lists them.</summary>
    public static IEnumerable<Option> All =>
        [
            Capacity,
            Initial,
            MaxMw,
            KwhPerM3,
            Prices,
            PriceColumn,
            Inflows,
            InflowColumn,
            ReservePrice,
            MinMw,
            TimeZone,
            Currency,
        ];
}
