using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Sources;

namespace SpdBench.Models.Pipelines;

/// <summary>Transformers, one after another, and then an estimator.</summary>
public sealed class Pipeline(params IReadOnlyList<Step> steps)
{
    /// <summary>The most values that a step may give for one sample.</summary>
    public const int MaxSampleValues = 1 << 24;

    public IReadOnlyList<Step> Steps { get; } = steps.Count > 0
        ? steps
        : throw new ArgumentException("A pipeline needs at least one step.", nameof(steps));

    /// <summary>Checks that each step takes what the one before gives, and that the last one does the task.</summary>
    /// <exception cref="InputException">It names the steps that do not fit, and those that would.</exception>
    public void Check(DataShape shape, SampleLabels labels) => PipelineCheck.Run(Steps, shape, labels, _ => null);

    /// <summary>Fits each step on what the steps before it make of <paramref name="train"/>.</summary>
    public Pipeline Fit(SampleSet train, FitContext? context = null)
    {
        context ??= new FitContext();
        Check(train.Shape, train.Labels);
        RegionSources.WarnOfMixedChannels(Steps, context.Warn);
        var lastEpochs = Steps[^1] is IPredictsLastEpochs ? context.LastEpochs : null;
        context = context with { LastEpochs = null };
        if (Steps[^1] is ISetsAsideValidation estimator)
        {
            (train, context) = estimator.SetAside(train, context);
        }

        foreach (var step in Steps.OfType<Transformer>())
        {
            (train, context) = Advance(step, train, context);
        }

        context.Cancellation.ThrowIfCancellationRequested();
        Steps[^1].Fit(train, context with { LastEpochs = lastEpochs?.After(Transform) });
        return this;
    }

    /// <summary>Passes samples through every transformer.</summary>
    public SampleSet Transform(SampleSet samples) =>
        Steps.OfType<Transformer>().Aggregate(samples, (current, step) => step.Transform(current));

    /// <summary>No step sees the samples' labels or targets.</summary>
    public Predictions Predict(SampleSet samples) =>
        ((Estimator)Steps[^1]).Predict(Transform(samples.WithLabels(samples.Labels.WithoutTruth())));

    /// <summary>Accuracy, or R² for regression.</summary>
    public double Score(SampleSet samples) => DefaultScore.Of(Predict(samples), samples.Labels);

    /// <summary>Fits a transformer, and passes the training and validation samples through it.</summary>
    internal static (SampleSet Train, FitContext Context) Advance(Transformer step, SampleSet train, FitContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        return (
            step.FitTransform(train, context),
            context.Validation is { } validation ? context with { Validation = step.Transform(validation) } : context);
    }
}
