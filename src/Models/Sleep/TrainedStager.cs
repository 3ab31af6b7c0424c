using SpdBench.Datasets.Samples;
using SpdBench.Models.Networks.Dense;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Sleep.Network;

namespace SpdBench.Models.Sleep;

/// <summary>What an <c>spdtransnet</c> step has learned. It is in managed memory, so that a fitted step needs no disposing.</summary>
/// <param name="Seen">The nights that it was trained or validated on.</param>
internal sealed record TrainedStager(SpdTransNet Step, DataShape Shape, NetworkSizes Sizes, byte[] Weights, IReadOnlySet<string> Seen, FitContext Context)
{
    public static TrainedStager Fit(SpdTransNet step, SampleSet samples, FitContext context)
    {
        var (train, validation) = context.Validation is { Count: > 0 } given ? (samples, given) : NightSplit.HoldOut(samples, Streams.Random(context.Seed, Purpose.Validation));
        var seen = NightSet.Names(train.Labels).ToHashSet();
        if (validation is null)
        {
            context.Warn($"spdtransnet has one training night and none to validate on, so it trains for all {step.MaxPasses} passes.");
        }
        else
        {
            NightSplit.RequireApart(seen, validation.Labels);
            seen.UnionWith(NightSet.Names(validation.Labels));
            context.Log($"validating on {string.Join(", ", NightSet.Names(validation.Labels).Distinct())}");
        }

        using var trainNights = new NightSet(train, step.Tokens, context);
        using var validationNights = validation is null ? null : new NightSet(validation, step.Tokens, context);
        var targets = trainNights.Targets(step.Length / 2, "training");
        var examples = step.Rebalance ? StagingTraining.Rebalanced(targets, train.Labels.Labels!, Streams.Random(context.Seed, Purpose.Rebalancing)) : targets;
        var sizes = step.Sizes(train.Shape, train.Labels);
        using var model = new StagingModel(step, sizes, context);
        context.Log($"{sizes.Weights:N0} weights; {examples.Length:N0} windows in a pass, {model.MicroBatch} on the device at a time");
        var training = new StagingTraining(step, model, trainNights, examples, validationNights, context);
        training.Run();
        return new(step, train.Shape, sizes, training.BestWeights, seen, context);
    }

    public Predictions Predict(SampleSet samples)
    {
        NightSplit.RequireApart(Seen, Step.Accept(samples, Shape).Labels);
        using var nights = new NightSet(samples, Step.Tokens, Context);
        var targets = nights.Targets(Step.ScoredBorder, "test");
        using var model = new StagingModel(Step, Sizes, Context);
        model.Weights.Restore(Weights);
        return model.Evaluate(nights, targets).ToPredictions() with { Rows = Array.ConvertAll(targets, target => target.Row) };
    }
}
