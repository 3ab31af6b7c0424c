using System.Text.Json.Nodes;
using SpdBench.Datasets.Stored;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Planning.Searches;

/// <summary>A configuration's search, checked against its pipeline and its data.</summary>
internal sealed class CheckedSearch
{
    private static readonly string[] EpochParameters = ["epochs", "max_passes"];

    /// <exception cref="InputException">Some value suits no candidate, or halving has no budgets.</exception>
    public CheckedSearch(
        SearchSettings settings, PipelineSpec pipeline, DatasetInfo data, Place? place, CancellationToken cancellation)
    {
        Settings = settings;
        Json = ParameterSet.ToJson(settings);
        Place = place;
        Candidates = new SpaceCheck(settings.Space, pipeline, data, cancellation).Run();
        if (settings.Halving is { } halving)
        {
            var path = Dimension.Normalize(halving.Resource).Split('.');
            Budgets = halving.BudgetsUpTo(LargestBudget(halving, path, data));
            Continues = CountsEpochs(path, data);
        }
    }

    public SearchSettings Settings { get; }

    /// <summary>The settings with their defaults filled in.</summary>
    public JsonObject Json { get; }

    public Place? Place { get; }

    /// <summary>Valid candidates that between them hold every choice, and both ends of every range.</summary>
    public IReadOnlyList<PipelineSpec> Candidates { get; }

    public PipelineSpec Example => Candidates[0];

    /// <summary>That of any candidate, since any may win.</summary>
    public TestSampleUse UsesTestSamples =>
        Candidates.Aggregate(TestSampleUse.Never, (uses, candidate) => uses | candidate.UsesTestSamples);

    /// <inheritdoc cref="PlannedSearch.Budgets"/>
    public IReadOnlyList<int> Budgets { get; } = [];

    /// <inheritdoc cref="PlannedSearch.Continues"/>
    public bool Continues { get; }

    public SearchCost Cost(int innerFolds)
    {
        var runs = Enumerable.Range(0, Math.Max(1, Budgets.Count)).Sum(Settings.PlacesOn);
        var spent = Budgets.Select((budget, rung) =>
            (long)Settings.PlacesOn(rung) * (Continues && rung > 0 ? budget - Budgets[rung - 1] : budget));
        return new(Settings.TrialCount, runs * innerFolds, Budgets.Count == 0 ? null : spent.Sum() * innerFolds);
    }

    private int LargestBudget(HalvingSettings halving, string[] path, DatasetInfo data)
    {
        var resource = halving.Resource;
        if (Settings.Space.Touching(resource) is { } searched)
        {
            throw new InputException(
                $"'{searched.Key}' is halving's resource, and cannot be searched too.", searched.Place);
        }

        Example.With(resource, Node.FromJson(halving.Min, Place)).Check(data.Shape, data.Labels);
        var step = Example.Steps.LastOrDefault(step => step.Name.Equals(path[0], StringComparison.OrdinalIgnoreCase));
        var value = path.Skip(1).Aggregate(
            (Node?)Node.FromJson(step?.ToJson()["parameters"]), (parent, key) => (parent as MapNode)?[key]);
        if (value is not ScalarNode { Number: { } largest } || !double.IsInteger(largest) || largest > int.MaxValue)
        {
            throw new InputException(
                $"halving's largest budget is the value of '{resource}' in the pipeline, which must be a whole number.",
                Place);
        }

        return largest > halving.Min
            ? (int)largest
            : throw new InputException(
                $"halving's min is {halving.Min}, and must be less than '{resource}', which is {largest}.", Place);
    }

    private bool CountsEpochs(string[] path, DatasetInfo data)
    {
        var last = Example.Steps[^1];
        return path is [var step, var parameter]
            && last.Name.Equals(step, StringComparison.OrdinalIgnoreCase)
            && EpochParameters.Contains(parameter, StringComparer.OrdinalIgnoreCase)
            && ((Estimator)last.Build()).WorkloadOn(Example.OutputShape(data.Shape, data.Labels), data.Labels)
                is not null;
    }
}
