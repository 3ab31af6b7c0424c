namespace SpdBench.Dashboard.Components.Shared;

/// <summary>A page's few leading numbers.</summary>
public sealed partial class Figures
{
    [Parameter]
    [EditorRequired]
    public IEnumerable<(string Name, string Value)> Items { get; set; } = [];
}
