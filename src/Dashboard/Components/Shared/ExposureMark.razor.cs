using SpdBench.Sweeps;

namespace SpdBench.Dashboard.Components.Shared;

/// <summary>
/// What a model saw of the test subject, to stand beside a score where there is no room for a column.
/// </summary>
public sealed partial class ExposureMark
{
    [Parameter]
    [EditorRequired]
    public Exposure? Saw { get; set; }
}
