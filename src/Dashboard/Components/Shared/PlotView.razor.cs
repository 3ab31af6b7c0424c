using SpdBench.Exports.Plots;

namespace SpdBench.Dashboard.Components.Shared;

/// <summary>A plot with its caption, or nothing. plots.js saves it.</summary>
public sealed partial class PlotView
{
    [Parameter]
    public Plot? Plot { get; set; }

    [Parameter]
    public bool Wide { get; set; }

    private string? Class => Wide ? "wide" : null;
}
