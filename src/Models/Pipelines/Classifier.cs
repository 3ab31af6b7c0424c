using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Pipelines;

/// <summary>
/// An estimator that learns the classes present in its training set. A class that it never saw gets probability 0.
/// </summary>
public abstract class Classifier : Estimator
{
    private SeenClasses? _seen;
    private DataShape? _shape;

    /// <summary>The classes seen in training: the order of whatever was fitted for each class.</summary>
    public IReadOnlyList<string> Classes => Seen.Names;

    private protected SeenClasses Seen => this.Fitted(_seen);

    public sealed override void Fit(SampleSet train, FitContext context)
    {
        _shape = null;
        (_seen, train) = SeenClasses.Of(this, train);
        Learn(train, context);
        _shape = train.Shape;
    }

    public sealed override Predictions Predict(SampleSet samples) => Seen.Widen(Classify(Alike(samples)));

    internal sealed override void Keep(StepState state)
    {
        _seen = state.Keep("seen", _seen);
        _shape = state.Keep("shape", _shape);
        KeepLearned(state);
    }

    /// <inheritdoc cref="Step.Keep"/>
    private protected virtual void KeepLearned(StepState state) => base.Keep(state);

    /// <summary>Predictions from log-probabilities known up to a constant in each row: [samples, classes].</summary>
    protected static Predictions FromScores(DenseMatrix scores) =>
        ClassScores.Decide(scores) with { Probabilities = ClassScores.Softmax(scores).Values };

    /// <param name="train">Finite samples of at least two classes, none of them empty.</param>
    protected abstract void Learn(SampleSet train, FitContext context);

    /// <summary>Predicts among <see cref="Classes"/>.</summary>
    protected abstract Predictions Classify(SampleSet samples);

    /// <summary>The samples, if they are finite and have the shape of those that were learned from.</summary>
    protected SampleSet Alike(SampleSet samples) => this.Accept(samples, this.Fitted(_shape));
}
