using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace SpdBench.Sweeps.Papers;

/// <summary>
/// How a paper's figures on one data set were made: enough to run them, and to tell whether a sweep has done the same.
/// </summary>
public sealed record DatasetRecipe
{
    public required string Dataset { get; init; }

    /// <summary>The keys of <c>datasets[]</c> that read the data.</summary>
    public required JsonObject Data { get; init; }

    /// <summary>Those of them that change the signals, with a catalogue entry's own filled in.</summary>
    public JsonObject? Preparation { get; init; }

    public DataDescription Expect { get; init; } = new();

    /// <summary>With defaults filled in; null when the recipe leaves it to the data.</summary>
    public JsonObject? Protocol { get; init; }

    public required IReadOnlyList<string> Metrics { get; init; }

    public required IReadOnlyList<long> Seeds { get; init; }

    public PaperScoring? Scoring { get; init; }

    public required IReadOnlyList<MethodRecipe> Methods { get; init; }

    public MethodRecipe? MethodOf(string config) =>
        Methods.FirstOrDefault(method => PaperTable.Key(method.Name) == PaperTable.Key(config));
}

/// <summary>The data that a paper used. What is null is not checked.</summary>
public sealed record DataDescription
{
    /// <summary>Of one sample.</summary>
    public IReadOnlyList<int>? Shape { get; init; }

    public int? Samples { get; init; }

    public int? Classes { get; init; }

    public int? Subjects { get; init; }

    /// <summary>Of a given split.</summary>
    public int? TestSamples { get; init; }

    /// <summary>The content hashes of copies that have been checked.</summary>
    public IReadOnlyList<string> Hashes { get; init; } = [];
}

/// <param name="Minor">Each <c>step.parameter</c> whose value may differ without making another method.</param>
/// <param name="Unused">Each <c>step.parameter</c> that has no effect in this pipeline.</param>
public sealed record MethodRecipe(
    string Name, IReadOnlyList<StepSpec> Pipeline, JsonObject? Tune, IReadOnlyList<string> Minor, IReadOnlyList<string> Unused)
{
    /// <summary>What the paper does not say, and the recipe assumes. A miss is then not held against the paper.</summary>
    public string? Assumed { get; init; }
}

public enum ScoredEpoch
{
    Last,

    [JsonStringEnumMemberName("best_of_last_10")]
    BestOfLast10,
}

/// <summary>How a paper's authors score, where they print one metric and compute another or choose on the test set.</summary>
/// <param name="Printed">The metric under which the paper prints the figures.</param>
/// <param name="Metric">What the authors compute.</param>
/// <param name="Source">Where that can be seen.</param>
/// <param name="InReleasedCode">Whether the paper's own code shows it. Only then do verdicts use it.</param>
public sealed record PaperScoring(string Printed, string Metric, ScoredEpoch Epoch, string Source, bool InReleasedCode)
{
    [JsonIgnore]
    public bool IsClean => Metric == Printed && Epoch == ScoredEpoch.Last;

    /// <summary>The name under which a run stores this score.</summary>
    [JsonIgnore]
    public string StoredAs => Epoch == ScoredEpoch.Last ? Metric : Metrics.BestEpochScores.NameOf(Metric);

    [JsonIgnore]
    public string How =>
        $"{(Epoch == ScoredEpoch.Last ? $"the test {Metric}" : $"the best test {Metric} of the last ten epochs")}, as in {Source}";
}
