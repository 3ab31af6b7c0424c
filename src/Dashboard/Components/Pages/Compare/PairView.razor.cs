using SpdBench.Sweeps.Comparisons;
using SpdBench.Sweeps.Metrics;

namespace SpdBench.Dashboard.Components.Pages.Compare;

public sealed partial class PairView
{
    [Parameter]
    [EditorRequired]
    public PairComparison PairComparison { get; set; } = null!;

    [Parameter]
    [EditorRequired]
    public string First { get; set; } = "";

    [Parameter]
    [EditorRequired]
    public string Second { get; set; } = "";

    [Parameter]
    [EditorRequired]
    public string MetricName { get; set; } = "";

    private string GainHeading => ScoreMetric.IsPercent(MetricName) ? "Mean gain (points)" : "Mean gain";

    internal static string Effect(double? effect) => effect is null ? "–" : $"d = {effect:0.00;−0.00;0.00}";

    internal static string Probability(double p) => p < 0.001 ? "< 0.001" : $"{p:0.000}";
}
