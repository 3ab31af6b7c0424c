using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Tuning;

/// <summary>Which samples stay together when a training set is split.</summary>
public enum TuneGroups
{
    /// <summary>Subjects when the training set has several; otherwise none.</summary>
    Auto,
    None,
    Subject,
    Session,
    Recording,
}

/// <summary>A search for parameters by cross-validation inside a training set.</summary>
public sealed record TuneSpec : IValidated
{
    public const int MaxCandidates = 1000;

    [Parameter(
        "Folds of the inner cross-validation; fewer, if there are not that many groups, or samples of some class.",
        Min = 2,
        Max = 100)]
    public int Folds { get; init; } = 5;

    [Parameter("The values to try for each step.parameter.")]
    public SearchGrid Grid { get; init; } = new(MapNode.Empty);

    [Parameter(
        "Try this many candidates, drawn from the grid with the run's seed, in place of all.", Min = 1, Max = MaxCandidates)]
    public int? Random { get; init; }

    [Parameter("Which samples stay together in the inner folds. auto means subjects when the training set has several.")]
    public TuneGroups Groups { get; init; }

    public static TuneSpec Parse(Node node) => ParameterSet.Bind<TuneSpec>(node, "tune");

    /// <summary>The canonical form, which <see cref="Parse"/> reads back.</summary>
    public JsonObject ToJson() => ParameterSet.ToJson(this);

    public void Validate()
    {
        if (Grid.Keys.Count == 0)
        {
            throw new InputException("tune needs a grid, such as grid: {csp.nfilter: [2, 4, 8]}.");
        }

        if (Random is null && Grid.Size > MaxCandidates)
        {
            throw new InputException(
                $"the grid has {Grid.Size:N0} candidates; the limit is {MaxCandidates:N0}. "
                + "List fewer values, or draw some with 'random'.");
        }
    }

    /// <summary>Checks every candidate against the data; of a grid too large to list, every value once.</summary>
    public void Check(PipelineSpec pipeline, DataShape shape, SampleLabels labels)
    {
        InputException.At(Grid.Place, () => InnerFolds.GroupsOf(labels, Groups));
        foreach (var candidate in Grid.Size <= MaxCandidates ? Grid.All() : Grid.EachValue())
        {
            pipeline.With(candidate).Check(shape, labels);
        }
    }
}
