using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Linear;

/// <summary>A classifier that takes each class for a Gaussian. As in scikit-learn, it uses no sample weights.</summary>
public abstract class Discriminant : Classifier
{
    private DenseMatrix? _means;

    [Parameter(
        "The prior probability of each class, in sorted order. Without it, their shares of the training set.", Positive = true)]
    public IReadOnlyList<double>? Priors { get; init; }

    /// <summary>[classes, features].</summary>
    public DenseMatrix Means => this.Fitted(_means);

    public override void Check(DataShape input, SampleLabels labels)
    {
        if (Priors is not null && Priors.Count != labels.Classes.Count)
        {
            throw new InputException(
                $"{this.Name()} has {Priors.Count} priors for {labels.Classes.Count} classes. Give one for each of: {string.Join(", ", labels.Classes)}.");
        }
    }

    protected sealed override void Learn(SampleSet train, FitContext context)
    {
        DenseMatrix[] classes = [.. train.ByClass().Select(members => members.ToRows())];
        var shares = Priors is null
            ? Array.ConvertAll(classes, rows => (double)rows.Rows)
            : [.. Seen.Indices.Select(label => Priors[label])];
        var total = shares.Sum();
        _means = DenseMatrix.FromRows(classes.Select(rows => rows.ColumnMeans()));
        Learn(classes, Array.ConvertAll(shares, share => share / total), context);
    }

    private protected override void KeepLearned(StepState state) => _means = state.Keep("means", _means);

    /// <param name="classes">Each class's samples, as rows.</param>
    private protected abstract void Learn(DenseMatrix[] classes, double[] priors, FitContext context);
}
