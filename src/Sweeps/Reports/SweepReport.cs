using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Searches;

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

    /// <summary>The rows again, where a protocol lists several amounts of training data.</summary>
    public IReadOnlyList<DataCurve> Curves { get; init; } = [];

    /// <summary>Whatever should make a reader doubt a score.</summary>
    public IReadOnlyList<Check> Checks { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>One for each searched configuration and different training set.</summary>
    public IReadOnlyList<SearchReport> Searches { get; init; } = [];

    /// <summary>The runs that are tested; trials are under <see cref="Searches"/>.</summary>
    public required IReadOnlyList<RunRow> Runs { get; init; }

    /// <summary>The same, grouped; null in a report that was read from JSON.</summary>
    internal Dictionary<(string Dataset, string Config, bool HeldOut), RunGroup>? Groups { get; init; }
}
