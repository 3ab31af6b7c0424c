using SpdBench.Storage.Queries;

namespace SpdBench.Dashboard.Components.Pages.Run;

public sealed partial class Attempts
{
    [Parameter]
    [EditorRequired]
    public IReadOnlyList<AttemptRecord> Records { get; set; } = [];
}
