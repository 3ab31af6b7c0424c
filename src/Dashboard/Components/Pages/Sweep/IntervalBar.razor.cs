using SpdBench.Sweeps.Reports;

namespace SpdBench.Dashboard.Components.Pages.Sweep;

/// <summary>A row's difference and interval, drawn over the band of its margin.</summary>
public sealed partial class IntervalBar
{
    private const int Width = 170;

    [Parameter]
    public ReportRow? Row { get; set; }

    /// <summary>The difference at either end of the bar.</summary>
    [Parameter]
    public double Reach { get; set; }

    private double X(double difference) =>
        Math.Round((Width / 2.0) + (((Width / 2.0) - 5) * Math.Clamp(difference / Reach, -1, 1)), 1);
}
