namespace SpdBench.Dashboard.Components.Shared;

/// <summary>Checks by their codes alone, to stand beside a score where there is no room for more.</summary>
public sealed partial class CheckMarks
{
    [Parameter]
    [EditorRequired]
    public IEnumerable<string> Codes { get; set; } = [];
}
