using System.Text.Encodings.Web;
using System.Text.Unicode;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace HydroDaemon.Web.Components;

/// <summary>Renders a component to HTML without a web host, so that a command can write it to a file.</summary>
internal static class ComponentRenderer
{
    // The default encoder would write every letter outside ASCII, as in "hm³", as a character reference.
    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    /// <summary>Renders a component that has one parameter.</summary>
    public static async Task<string> RenderAsync<TComponent>(string parameterName, object parameterValue)
        where TComponent : IComponent
    {
        var parameters = ParameterView.FromDictionary(
            new Dictionary<string, object?> { [parameterName] = parameterValue }
        );

        await using var services = new ServiceCollection().AddSingleton(Encoder).BuildServiceProvider();
        await using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        return await renderer.Dispatcher.InvokeAsync(async () =>
        {
            var root = await renderer.RenderComponentAsync<TComponent>(parameters);
            return root.ToHtmlString();
        });
    }
}
