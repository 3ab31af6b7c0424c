namespace SpdBench.Dashboard.Components.Shared;

/// <summary>A past time, relative to now while that is the more useful.</summary>
public sealed partial class Moment
{
    [Parameter]
    public DateTime? At { get; set; }

    [Inject]
    private TimeProvider Time { get; set; } = null!;

    private string Describe(DateTime at) => (Time.GetUtcNow().UtcDateTime - at) switch
    {
        { TotalMinutes: < 1 } ago => $"{Math.Max(0, ago.Seconds)} s ago",
        { TotalHours: < 1 } ago => $"{ago.Minutes} min ago",
        { TotalDays: < 1 } ago => $"{ago.Hours} h ago",
        _ => $"{at:d MMM yyyy}",
    };
}
