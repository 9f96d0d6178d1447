namespace HydroDaemon.Planning.Cases.Horizons;

/// <summary>
/// A calendar step is the length of a stage or of a delivery. The members go from the shortest to the longest, so steps
/// can be compared.
/// </summary>
internal enum CalendarStep
{
    Hour,

    /// <summary>Four hours on the local clock, counted from midnight.</summary>
    FourHours,

    /// <summary>Eight hours on the local clock, counted from midnight.</summary>
    EightHours,

    Day,

    /// <summary>A week from Monday to Sunday.</summary>
    Week,

    Month,
}
