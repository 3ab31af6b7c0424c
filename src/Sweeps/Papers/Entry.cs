using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Sweeps.Papers;

/// <summary>A figure as a layout found it, before its scale is settled.</summary>
/// <param name="HeadedPercent">Whether its heading says that it is a percentage.</param>
internal sealed record Entry(Place Place, PaperDataset Dataset, string Config, string Metric, Figure Figure, bool HeadedPercent)
{
    public WrittenNumber? Max { get; init; }

    /// <summary>Whether the table says that the figure's ± is a standard error, or a deviation; null if it says neither.</summary>
    public bool? IsStandardError { get; init; }

    public Evidence? Evidence { get; init; }

    public int? N { get; init; }

    public Spread? SpreadOver { get; init; }

    public double? EpochSeconds { get; init; }

    /// <summary>The fold or subject, when the figure is one of those behind a mean.</summary>
    public string? Fold { get; init; }

    public string? Note { get; init; }
}
