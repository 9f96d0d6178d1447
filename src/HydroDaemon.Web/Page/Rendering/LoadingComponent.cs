using HydroDaemon.Web.Page.Forms;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace HydroDaemon.Web.Page.Rendering;

/// <summary>A component that loads its data first, and is then rendered once.</summary>
/// <remarks>
/// A plain component is also rendered while it waits, so its markup has to allow for missing data. On the server nobody
/// would see that rendering.
/// </remarks>
public abstract class LoadingComponent : ComponentBase
{
    [CascadingParameter]
    private protected ViewRequest Request { get; set; } = null!;

    private protected Instant Now => Request.Now;

    private protected FormValues Query => new(name => Request.Query[name]);

    public sealed override async Task SetParametersAsync(ParameterView parameters)
    {
        parameters.SetParameterProperties(this);
        await LoadAsync(Request.Cancellation);
        await base.SetParametersAsync(ParameterView.Empty);
    }

    protected abstract Task LoadAsync(CancellationToken cancellation);
}
