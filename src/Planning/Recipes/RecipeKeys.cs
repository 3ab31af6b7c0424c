using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Planning.Recipes;

/// <summary>A recipe's <c>expect</c>.</summary>
internal sealed class ExpectKeys : IValidated
{
    [Parameter("The dimensions of one sample, such as [63, 63].", Min = 1)]
    public IReadOnlyList<int>? Shape { get; init; }

    [Parameter("How many samples the paper has.", Min = 1)]
    public int? Samples { get; init; }

    [Parameter("How many classes.", Min = 0, Max = 1e6)]
    public int? Classes { get; init; }

    [Parameter("How many subjects.", Min = 1)]
    public int? Subjects { get; init; }

    [Parameter("How many samples a given split tests on.", Min = 1)]
    public int? TestSamples { get; init; }

    [Parameter("The content hashes of copies that have been checked.")]
    public IReadOnlyList<string> Hashes { get; init; } = [];

    public void Validate()
    {
        if (Hashes.FirstOrDefault(hash => !ContentFolder.IsHash(hash.ToLowerInvariant())) is { } bad)
        {
            throw new InputException(
                $"'{bad}' is not a whole content hash, which has 64 hexadecimal digits. 'spdbench datasets --json' gives them.");
        }
    }

    public DataDescription ToDescription() => new()
    {
        Shape = Shape,
        Samples = Samples,
        Classes = Classes,
        Subjects = Subjects,
        TestSamples = TestSamples,
        Hashes = [.. Hashes.Select(hash => hash.ToLowerInvariant())],
    };
}

/// <summary>A recipe's <c>scoring</c>.</summary>
internal sealed class ScoringKeys
{
    [Parameter("What the authors compute; the recipe's first metric unless given.")]
    public string? Metric { get; init; }

    [Parameter("Which epoch's test score they report.")]
    public ScoredEpoch Epoch { get; init; }

    [Parameter("Say where this scoring can be seen, such as a repository and a file.")]
    public required string Source { get; init; }

    [Parameter("Whether the paper's own released code shows it. Only then do verdicts use it.")]
    public bool InReleasedCode { get; init; }

    /// <param name="printed">The metric under which the paper prints its figures.</param>
    public PaperScoring ToScoring(string printed)
    {
        var metric = Metric ?? printed;
        if (!ScoreMetric.IsKnown(metric) || (Epoch != ScoredEpoch.Last && !BestEpochScores.Metrics.Contains(metric)))
        {
            throw new InputException(Names.Unknown(
                "metric of 'scoring'", metric, Epoch == ScoredEpoch.Last ? ScoreMetric.Classification : BestEpochScores.Metrics));
        }

        return ScoreMetric.IsPercent(metric) == ScoreMetric.IsPercent(printed)
            && ScoreMetric.HigherIsBetter(metric) == ScoreMetric.HigherIsBetter(printed)
            ? new(printed, metric, Epoch, Names.Checked("the source of 'scoring'", Source), InReleasedCode)
            : throw new InputException($"'scoring' has {metric}, which is not on the scale of the table's {printed}.");
    }
}
