namespace SpdBench.Dashboard.Components.Shared;

/// <summary>Named values; the empty ones are left out.</summary>
public sealed partial class Facts
{
    [Parameter]
    [EditorRequired]
    public IEnumerable<(string Name, string? Value)> Items { get; set; } = [];
}
