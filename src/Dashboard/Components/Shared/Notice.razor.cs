using MudBlazor;

namespace SpdBench.Dashboard.Components.Shared;

/// <summary>A message, or nothing while there is none.</summary>
public sealed partial class Notice
{
    [Parameter]
    public Severity Severity { get; set; } = Severity.Warning;

    [Parameter]
    public string? Text { get; set; }
}
