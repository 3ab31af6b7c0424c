using System.Text.Json.Serialization;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Reports;

public sealed record ReportRow
{
    public required string Dataset { get; init; }

    public required int Samples { get; init; }

    public required string Config { get; init; }

    public required string Metric { get; init; }

    /// <summary>Whether the metric is the data set's first.</summary>
    public bool Headline { get; init; }

    /// <summary>The clean score: nothing in it was chosen on the test set.</summary>
    public double? Mean { get; init; }

    /// <summary>With divisor n − 1; null for fewer than two values.</summary>
    public double? Std { get; init; }

    public double? Max { get; init; }

    public int N { get; init; }

    /// <summary>What the n values are: runs or subjects.</summary>
    public Spread Over { get; init; }

    /// <summary>Whether the score is of the pooled held-out predictions, with one value for each seed.</summary>
    public bool Pooled { get; init; }

    /// <summary>
    /// What the model saw of the test subject; null if the data name none and it used no test samples.
    /// </summary>
    public Exposure? Saw { get; init; }

    /// <summary>Where the sweep asks for a permutation test.</summary>
    public ChanceLevel? Chance { get; init; }

    /// <summary>Where the paper's authors score in another way.</summary>
    public PublishedScore? AsPublished { get; init; }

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

    /// <summary>
    /// A few words each that must stand beside the verdict, such as "method not checked". The reason explains them.
    /// </summary>
    public IReadOnlyList<string> Caveats { get; init; } = [];

    /// <summary>About how many more seeds would settle an inconclusive verdict, if any number would.</summary>
    public int? SeedsToSettle { get; init; }

    /// <summary>The verdict at the table's margin, where the sweep sets another.</summary>
    public Judgement? AtTableMargin { get; init; }

    /// <summary>The codes of the report's checks that are about this row.</summary>
    public IReadOnlyList<string> Checks { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The n values, for plots.</summary>
    [JsonIgnore]
    public IReadOnlyList<double> Values { get; init; } = [];

    /// <summary>Null in a report that was read from JSON.</summary>
    internal RowSource? Source { get; init; }

    /// <summary>What the n values of a row over subjects really are: of one person, they are sessions or recordings.</summary>
    [JsonIgnore]
    public string UnitName => Source?.Dataset.UnitName ?? "subject";

    /// <summary>The same for the head of a column.</summary>
    [JsonIgnore]
    public string UnitHeading => char.ToUpperInvariant(UnitName[0]) + UnitName[1..];

    /// <summary>The n values, each with the subject or run behind it.</summary>
    public IEnumerable<ScorePoint> Points() => Source is null ? [] : ScorePoint.Of(Source);
}

public sealed record PaperFigure(double Mean, double? Std, int? N, Spread SpreadOver, double? Max, double? EpochSeconds)
{
    /// <inheritdoc cref="PaperCell.StandardError"/>
    public double? StandardError { get; init; }

    /// <inheritdoc cref="PaperCell.Evidence"/>
    public Evidence? Evidence { get; init; }
}

/// <summary>A verdict at one margin, which is in the metric's own units.</summary>
public sealed record Judgement(double Margin, Verdict Verdict, string Reason, IReadOnlyList<string> Caveats, int? SeedsToSettle);
