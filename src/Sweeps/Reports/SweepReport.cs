using System.Text.Json.Serialization;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Reports;

/// <summary>A sweep's results beside the paper's. Scores are fractions.</summary>
public sealed record SweepReport
{
    public required string Id { get; init; }

    public required string Name { get; init; }

    public required SweepState State { get; init; }

    /// <summary>The id of the published table.</summary>
    public string? Paper { get; init; }

    public string? PaperTitle { get; init; }

    /// <summary>One for each data set, configuration and metric, in the sweep's order.</summary>
    public required IReadOnlyList<ReportRow> Rows { get; init; }

    /// <summary>The same for the subjects that were held out of the cross-validation.</summary>
    public IReadOnlyList<ReportRow> HeldOut { get; init; } = [];

    /// <summary>The paper's figures, on this sweep's data sets and metrics, for methods that the sweep does not run.</summary>
    public IReadOnlyList<PaperCell> PublishedOnly { get; init; } = [];

    public IReadOnlyList<Ranking> Rankings { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public required IReadOnlyList<RunRow> Runs { get; init; }
}

public sealed record ReportRow
{
    public required string Dataset { get; init; }

    public required int Samples { get; init; }

    public required string Config { get; init; }

    public required string Metric { get; init; }

    /// <summary>Whether the metric is the data set's first.</summary>
    public bool Headline { get; init; }

    public double? Mean { get; init; }

    /// <summary>With divisor n − 1; null for fewer than two values.</summary>
    public double? Std { get; init; }

    public double? Max { get; init; }

    public int N { get; init; }

    /// <summary>What the n values are: runs or subjects.</summary>
    public Spread Over { get; init; }

    public int Failed { get; init; }

    /// <summary>Runs still to end. While there are any, the row is provisional.</summary>
    public int Pending { get; init; }

    /// <summary>A run's mean time to fit and predict.</summary>
    public double? Seconds { get; init; }

    public double? EpochSeconds { get; init; }

    public PaperFigure? Paper { get; init; }

    /// <summary>Ours less the paper's.</summary>
    public double? Difference { get; init; }

    public Interval? Interval { get; init; }

    /// <summary>In the metric's own units.</summary>
    public double? Margin { get; init; }

    /// <summary>Null where there is no published figure, or no result yet.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>Why the verdict is what it is.</summary>
    public string? Reason { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The n values, for plots.</summary>
    [JsonIgnore]
    public IReadOnlyList<double> Values { get; init; } = [];
}

public sealed record PaperFigure(double Mean, double? Std, int? N, Spread SpreadOver, double? Max, double? EpochSeconds);
