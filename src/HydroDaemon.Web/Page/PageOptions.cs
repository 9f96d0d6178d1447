namespace HydroDaemon.Web.Page;

internal sealed class PageOptions
{
    /// <summary>A text that stands at the top of every view.</summary>
    public string Notice { get; set; } = "";
}
