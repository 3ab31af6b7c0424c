using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Tuning;

namespace SpdBench.Planning.Searches;

internal enum SamplerKind
{
    Tpe,
    Random,
}

/// <summary>A configuration's <c>search</c>.</summary>
internal sealed record SearchSettings
{
    public const int MaxTrials = 1000;
    public const int MaxFolds = 20;

    [Parameter("For each step.parameter a list of choices, or a range: {uniform: [low, high]}, log, int or log_int.")]
    public required SearchSpace Space { get; init; }

    [Parameter("How many candidates to try; fewer, if the space has not that many.", Min = 1, Max = MaxTrials)]
    public int Trials { get; init; } = 40;

    [Parameter("tpe learns from the trials so far where to look; random draws each candidate alone.")]
    public SamplerKind Sampler { get; init; }

    [Parameter(
        "How many trials tpe lets run at a time. Left out, 4, or a tenth of the trials so far if that is more.",
        Min = 1,
        Max = MaxTrials)]
    public int? Parallel { get; init; }

    [Parameter("Gives every candidate a small budget, and only the best a larger one.")]
    public HalvingSettings? Halving { get; init; }

    [Parameter(
        "Inner folds. Left out, the protocol's validation set scores trials, or else a fifth of the training set.",
        Min = 2,
        Max = MaxFolds)]
    public int? Folds { get; init; }

    [Parameter(
        "Which samples stay together when the training set is split. auto follows the protocol, or else subjects.")]
    public TuneGroups Groups { get; init; }

    [Parameter("The seed of the sampler, and of the trials' training.", Min = 0, Max = uint.MaxValue)]
    public long Seed { get; init; }

    /// <summary>No candidate is tried twice.</summary>
    public int TrialCount => (int)Math.Min(Trials, Space.Size);

    public static SearchSettings Parse(Node node) => ParameterSet.Bind<SearchSettings>(node, "search");

    /// <summary>How many candidates reach a rung, counted from 0, if none fails.</summary>
    public int PlacesOn(int rung) =>
        rung == 0 ? TrialCount : (PlacesOn(rung - 1) + Halving!.Factor - 1) / Halving.Factor;
}

/// <summary>Successive halving (Jamieson and Talwalkar, 2016).</summary>
internal sealed record HalvingSettings
{
    [Parameter(
        "The step.parameter that is the budget, such as spdnet.epochs. Its value in the pipeline is the largest.")]
    public required string Resource { get; init; }

    [Parameter("The budget that every candidate gets.", Min = 1)]
    public required int Min { get; init; }

    [Parameter("One in so many candidates is promoted, to so many times the budget.", Min = 2, Max = 100)]
    public int Factor { get; init; } = 3;

    /// <summary>min, min × factor, min × factor², … and at last the largest.</summary>
    public List<int> BudgetsUpTo(int largest)
    {
        var budgets = new List<int>();
        for (long budget = Min; budget < largest; budget *= Factor)
        {
            budgets.Add((int)budget);
        }

        budgets.Add(largest);
        return budgets;
    }
}
