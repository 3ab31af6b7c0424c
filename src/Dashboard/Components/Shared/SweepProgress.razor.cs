using SpdBench.Exports;
using SpdBench.Service;

namespace SpdBench.Dashboard.Components.Shared;

public sealed partial class SweepProgress
{
    [Parameter]
    [EditorRequired]
    public SweepStatus Status { get; set; } = null!;

    private int Expected => Status.Total + Status.ToCome;

    private string Summary => $"{Status.Succeeded + Status.Failed:N0} of {Words.Count(Expected, "run")}" + Status switch
    {
        { SecondsRemaining: { } left } => $", about {Durations.Format(Math.Max(10, left))} left",
        { FinishedAt: { } finished } => $" in {Durations.Format((finished - Status.CreatedAt).TotalSeconds)}",
        _ => "",
    };
}
