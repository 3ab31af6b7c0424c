namespace SpdBench.Dashboard.Components.Shared;

/// <summary>A labelled check box.</summary>
public sealed partial class Tick
{
    [Parameter]
    [EditorRequired]
    public string Label { get; set; } = "";

    [Parameter]
    public bool Value { get; set; }

    [Parameter]
    public EventCallback<bool> ValueChanged { get; set; }

    [Parameter]
    public bool Disabled { get; set; }
}
