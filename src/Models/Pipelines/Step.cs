using SpdBench.Datasets.Samples;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Pipelines;

/// <summary>Puts a class in the catalogue. Its <c>[Parameter]</c> properties are the step's keys in a sweep file.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class StepAttribute(string name, string summary, params DataKind[] takes) : Attribute
{
    public string Name { get; } = name;

    public string Summary { get; } = summary;

    public IReadOnlyList<DataKind> Takes { get; } = takes;

    /// <summary>Part of a run's identity: raise it with any change to the step's results.</summary>
    public int Version { get; set; } = 1;
}

/// <summary>One stage of a pipeline. Making, checking and describing a step must not load libtorch.</summary>
public abstract class Step
{
    /// <summary>Learns from the training set, replacing anything learned before.</summary>
    public void Fit(SampleSet train) => Fit(train, new FitContext());

    /// <inheritdoc cref="Fit(SampleSet)"/>
    public abstract void Fit(SampleSet train, FitContext context);

    /// <summary>The parameters that, given the others, do not change the method.</summary>
    internal virtual IEnumerable<string> UnusedParameters => [];

    /// <summary>A step whose result for a test sample depends on the other test samples must say when.</summary>
    internal virtual TestSampleUse UsesTestSamples => TestSampleUse.Never;

    /// <summary>Saves all that its predictions depend on, or takes it back in place of a fit.</summary>
    internal virtual void Keep(StepState state) => throw new NotSupportedException($"{this.Name()} cannot be saved.");
}

/// <summary>A step that gives samples to the next.</summary>
public abstract class Transformer : Step
{
    /// <summary>
    /// True when each output depends on its own sample alone, so that a worker can compute it once for all runs.
    /// </summary>
    public virtual bool IsStateless => false;

    /// <summary>The shape that this step gives for a shape whose kind it takes.</summary>
    /// <exception cref="Inputs.InputException">The parameters do not suit such data.</exception>
    public abstract DataShape OutputShape(DataShape input, SampleLabels labels);

    public abstract SampleSet Transform(SampleSet samples);

    /// <summary>Fits, then transforms the training set. Override it where the two can share work.</summary>
    public virtual SampleSet FitTransform(SampleSet train, FitContext context)
    {
        Fit(train, context);
        return Transform(train);
    }
}

/// <summary>The last step: it predicts.</summary>
public abstract class Estimator : Step
{
    public virtual bool Supports(TaskKind task) => task == TaskKind.Classification;

    /// <summary>Checks the parameters against a shape whose kind this step takes.</summary>
    /// <exception cref="Inputs.InputException">They do not suit such data.</exception>
    public virtual void Check(DataShape input, SampleLabels labels)
    {
    }

    public abstract Predictions Predict(SampleSet samples);

    /// <summary>Accuracy, or R² for regression.</summary>
    public double Score(SampleSet samples) => DefaultScore.Of(Predict(samples), samples.Labels);

    /// <summary>How much arithmetic its training takes; null unless it can train on a GPU.</summary>
    internal virtual Networks.Workload? WorkloadOn(DataShape input, SampleLabels labels) => null;
}
