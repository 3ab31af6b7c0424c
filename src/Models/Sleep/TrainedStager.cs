using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Sleep;

/// <summary>
/// What an <c>spdtransnet</c> step has learned. It is in managed memory, so that a fitted step needs no disposing.
/// </summary>
/// <param name="Seen">The nights that it was trained or validated on.</param>
internal sealed record TrainedStager(
    SpdTransNet Step,
    DataShape Shape,
    IReadOnlyList<string> Classes,
    byte[] Weights,
    IReadOnlySet<string> Seen,
    FitContext Context)
{
    /// <summary>Trains until the macro F1 on the validation nights stops rising; without any, for every pass.</summary>
    public static TrainedStager Fit(SpdTransNet step, SampleSet samples, FitContext context)
    {
        var (train, validation) = context.Validation is { Count: > 0 } given
            ? (samples, given)
            : NightSplit.HoldOut(samples, Streams.Random(context.Seed, Purpose.Validation));
        var seen = SeenNights(step, train, validation, context);

        using var trainNights = new NightSet(train, step.Tokens, context);
        using var validationNights = validation is null ? null : new NightSet(validation, step.Tokens, context);
        var examples = trainNights.Targets(step.Length / 2, "training");
        if (step.Rebalance)
        {
            examples = Rebalanced(examples, train.Labels.Labels!, Streams.Random(context.Seed, Purpose.Rebalancing));
        }

        var validated = validationNights?.Targets(step.Length / 2, "validation") ?? [];
        var sizes = step.Sizes(train.Shape, train.Labels);
        using var model = new StagingModel(step, sizes, context);
        context.Log(
            $"{sizes.Weights:N0} weights; {examples.Length:N0} windows in a pass, {model.MicroBatches.Size} on the "
            + "device at a time");
        var learner = model.Learner(trainNights, examples);
        var plan = new TrainingPlan(SpdTransNet.StepName, examples.Length, step.BatchSize, step.MaxPasses)
        {
            Orders = TrainingPlan.Shuffles(context.Seed, examples.Length),
            Rate = pass => step.LearningRate * Math.Pow(step.RateDecay, pass),
            PointsPerEpoch = step.ValidationsPerPass,
            Validate = validationNights is null ? null : () =>
                (model.Evaluate(validationNights, validated), validationNights.Truth(validated)),
            Selection = validationNights is null ? null : new(ValidationMetric.MacroF1, step.Patience),
            ReadReleased = stream => ReleasedCheckpoints.OfTorchNetwork(stream, learner.Optimizer),
        };
        Trainer.Run(learner, plan, context);
        return new(step, train.Shape, train.Labels.Classes, model.Weights.Snapshot(), seen, context);
    }

    /// <summary>The nights are not kept: new files may have the same names.</summary>
    public static TrainedStager Keep(StepState state, TrainedStager? fitted, SpdTransNet step)
    {
        var shape = state.Keep("shape", fitted?.Shape);
        var classes = state.Keep("classes", fitted?.Classes);
        var weights = state.Keep("weights", fitted?.Weights);
        return fitted ?? new(step, shape, classes, weights, new HashSet<string>(), state.Context);
    }

    /// <summary>Every target, and draws with replacement from each smaller class until it is as large as the largest.</summary>
    public static Target[] Rebalanced(Target[] targets, int[] labels, RandomState random)
    {
        var classes = targets.GroupBy(target => labels[target.Row])
            .OrderBy(group => group.Key)
            .Select(group => group.ToArray())
            .ToList();
        var largest = classes.Max(members => members.Length);
        IEnumerable<Target> Draws(Target[] members) =>
            Enumerable.Range(0, largest - members.Length).Select(_ => members[random.Below(members.Length)]);
        return [.. targets, .. classes.SelectMany(Draws)];
    }

    public Predictions Predict(SampleSet samples)
    {
        NightSplit.RequireApart(Seen, Step.Accept(samples, Shape).Labels);
        using var nights = new NightSet(samples, Step.Tokens, Context);
        var targets = nights.Targets(Step.ScoredBorder, "test");
        using var model = new StagingModel(Step, Step.Sizes(Shape, new SampleLabels(0) { Classes = Classes }), Context);
        model.Weights.Restore(Weights);
        var predictions = Trainer.Predict(() => model.Evaluate(nights, targets), SpdTransNet.StepName);
        return predictions with { Rows = Array.ConvertAll(targets, target => target.Row) };
    }

    private static HashSet<string> SeenNights(SpdTransNet step, SampleSet train, SampleSet? validation, FitContext context)
    {
        var seen = NightSet.Names(train.Labels).ToHashSet();
        if (validation is null)
        {
            context.Warn(
                $"spdtransnet has one training night and none to validate on, so it trains for all {step.MaxPasses} passes.");
            return seen;
        }

        NightSplit.RequireApart(seen, validation.Labels);
        seen.UnionWith(NightSet.Names(validation.Labels));
        context.Log($"validating on {string.Join(", ", NightSet.Names(validation.Labels).Distinct())}");
        return seen;
    }
}
