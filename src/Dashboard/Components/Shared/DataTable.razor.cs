namespace SpdBench.Dashboard.Components.Shared;

/// <summary>A table that scrolls sideways, by keyboard too, where the screen is narrow.</summary>
public sealed partial class DataTable
{
    [Parameter]
    [EditorRequired]
    public string Label { get; set; } = "";

    [Parameter]
    public string? Class { get; set; }

    [Parameter]
    public RenderFragment? Head { get; set; }

    [Parameter]
    public RenderFragment? Body { get; set; }
}
