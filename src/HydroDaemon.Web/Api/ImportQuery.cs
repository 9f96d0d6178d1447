using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;

namespace HydroDaemon.Web.Api;

/// <summary>The query of an upload, apart from the hints about the file's format.</summary>
internal sealed class ImportQuery
{
    [FromQuery(Name = "series")]
    [Description("The series that takes the values. It is required.")]
    public string? Series { get; init; }

    [FromQuery(Name = "name")]
    [Description("The file's name, for the report and for errors.")]
    public string? FileName { get; init; }

    [FromQuery(Name = "column")]
    [Description("The column to take, if the file has several.")]
    public string? Column { get; init; }

    [FromQuery(Name = "preview")]
    [Description("With true, the file is read but not stored.")]
    public string? Preview { get; init; }

    [FromQuery(Name = "force")]
    [Description("With true, implausible values are stored too.")]
    public string? Force { get; init; }
}
