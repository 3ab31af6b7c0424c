using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Riemannian;

/// <summary>How <see cref="MeanField"/> chooses the power whose means decide a sample's class.</summary>
public enum MeanFieldRule
{
    /// <summary>The power with the least sum of squared distances to its means.</summary>
    SumMeans,

    /// <summary>The power that has the nearest mean of all.</summary>
    InfMeans,
}

/// <summary>
/// As in pyRiemann, the probabilities are those of the power with the least sum of distances, not squared, whatever the
/// rule. So the likeliest class is not always the one predicted.
/// </summary>
[Step(
    "mean_field",
    "Minimum distance to a field of means: mdm with a power mean of each class for each of several exponents.",
    DataKind.Matrices)]
public sealed class MeanField : Classifier
{
    private const int MaxPowers = 100;

    private DenseMatrix[][]? _means;

    [Parameter("The exponents: −1 gives the harmonic mean, 0 the Riemannian and 1 the arithmetic.", Min = -1, Max = 1)]
    public IReadOnlyList<double> PowerList { get; init; } = [-1, 0, 1];

    [Parameter(
        "Whose means decide: those of the exponent that is nearest in sum (sum_means), or the nearest "
        + "of all (inf_means).")]
    public MeanFieldRule MethodLabel { get; init; }

    [Parameter("The metric of the distances to the means.")]
    public MeanMetric Metric { get; init; } = Geometry.Riemannian.Metric.Riemann;

    /// <summary>For each exponent, the mean of each of <see cref="Classifier.Classes"/>.</summary>
    public IReadOnlyList<IReadOnlyList<DenseMatrix>> Means => this.Fitted(_means);

    public override void Check(DataShape input, SampleLabels labels)
    {
        if (PowerList.Count is 0 or > MaxPowers || !PowerList.All(power => Math.Abs(power) <= 1))
        {
            throw new InputException($"mean_field.power_list needs 1 to {MaxPowers} exponents from −1 to 1.");
        }
    }

    protected override void Learn(SampleSet train, FitContext context) => _means =
    [
        .. PowerList.Select(power =>
            this.MeansOfClasses(
                train, (matrices, weights) => PowerMean.Of(matrices, power, weights, context.Warn), context)),
    ];

    protected override Predictions Classify(SampleSet samples)
    {
        var distances = Means
            .Select(means => this.OnMatrices(samples, matrices => Metric.Mean.Distances(matrices, new(means))))
            .ToList();
        DenseMatrix OfBestPower(Func<double[], double> cost) => DenseMatrix.FromRows(
            Enumerable.Range(0, samples.Count)
                .Select(row => distances.Select(each => each.Row(row).ToArray()).MinBy(cost)!));
        var deciding = OfBestPower(
            row => MethodLabel == MeanFieldRule.SumMeans ? TensorPrimitives.SumOfSquares(row) : row.Min());
        return Mdm.Nearest(OfBestPower(row => row.Sum())) with { Labels = ClassScores.Best(deciding * -1) };
    }

    private protected override void KeepLearned(StepState state) => _means = state.Keep("means", _means);
}
