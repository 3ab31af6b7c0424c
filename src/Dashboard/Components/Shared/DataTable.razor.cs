namespace SpdBench.Dashboard.Components.Shared;

/// <summary>A table that scrolls sideways, by keyboard too, where the screen is narrow.</summary>
public sealed partial class DataTable
{
    [Parameter]
    [EditorRequired]
    public string Label { get; set; } = "";

    /// <summary>
    /// With <c>folding</c> its rows become blocks on a narrow screen; <c>pans</c> marks a grid that cannot.
    /// </summary>
    [Parameter]
    public string? Class { get; set; }

    [Parameter]
    public RenderFragment? Head { get; set; }

    [Parameter]
    public RenderFragment? Body { get; set; }
}
