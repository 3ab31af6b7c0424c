namespace SpdBench.Dashboard.Components.Shared;

/// <summary>A page's title, actions and latest problem.</summary>
public sealed partial class PageFrame
{
    [Parameter]
    [EditorRequired]
    public string Title { get; set; } = "";

    [Parameter]
    public string? Problem { get; set; }

    [Parameter]
    public RenderFragment? Subtitle { get; set; }

    [Parameter]
    public RenderFragment? Actions { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }
}
