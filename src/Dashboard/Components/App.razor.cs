using Microsoft.AspNetCore.Components.Routing;

namespace SpdBench.Dashboard.Components;

public sealed partial class App
{
    [CascadingParameter]
    private HttpContext Context { get; set; } = null!;

    /// <summary>The sign-in page is plain HTML, since a connection needs a token.</summary>
    private IComponentRenderMode? Mode =>
        Context.AcceptsInteractiveRouting() ? Microsoft.AspNetCore.Components.Web.RenderMode.InteractiveServer : null;

    internal static string Asset(string name) => $"_content/SpdBench.Dashboard/{name}";
}
