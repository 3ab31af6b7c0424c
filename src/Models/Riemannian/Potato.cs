using System.Numerics.Tensors;
using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Riemannian;

/// <summary>
/// A matrix is an artefact where the z-score of its log-distance to the mean reaches the threshold. The mean and the
/// z-scores are taken again without the artefacts until no more are found. No test sample is dropped: that would
/// flatter the score.
/// </summary>
[Step(
    "potato",
    "The Riemannian potato: drops the training matrices that lie unusually far from their mean, and counts them. "
    + "Every test sample is still scored.",
    DataKind.Matrices)]
public sealed class Potato : Transformer
{
    private DenseMatrix? _centre;
    private double _meanLogDistance;
    private double _deviation;

    [Parameter(DistanceMetric.Summary)]
    public DistanceMetric Metric { get; init; } = Geometry.Riemannian.Metric.Riemann;

    [Parameter("The z-score of the log-distance from which a matrix is dropped.", Positive = true)]
    public double Threshold { get; init; } = 3;

    [Parameter("The most rounds of dropping and fitting again.", Name = "n_iter_max", Min = 1, Max = 10_000)]
    public int MaxRounds { get; init; } = 100;

    /// <summary>The mean of the clean training matrices.</summary>
    public DenseMatrix Centre => this.Fitted(_centre);

    /// <summary>How many samples <see cref="FitTransform"/> left out.</summary>
    public int Dropped { get; private set; }

    public override DataShape OutputShape(DataShape input, SampleLabels labels) => input;

    public override void Fit(SampleSet train, FitContext context)
    {
        var clean = this.Accept(train);
        for (var round = 0; round < MaxRounds; round++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var weights = clean.Labels.Weights;
            if (weights?.Sum() is 0)
            {
                throw new InputException("every sample that potato keeps has weight 0. Choose a higher threshold.");
            }

            _centre = this.OnMatrices(clean, matrices => Metric.Mean.Mean(matrices, weights, context.Warn));
            var logarithms = LogDistances(clean);
            _meanLogDistance = TensorPrimitives.Average<double>(logarithms);
            _deviation = TensorPrimitives.StdDev<double>(logarithms);
            var kept = CleanRows(logarithms);
            if (kept.Length == clean.Count)
            {
                return;
            }

            clean = clean.Select(kept);
        }
    }

    /// <summary>Fits, and gives the training set without its artefacts.</summary>
    public override SampleSet FitTransform(SampleSet train, FitContext context)
    {
        Fit(train, context);
        var clean = train.Select(CleanRows(LogDistances(train)));
        Dropped = train.Count - clean.Count;
        context.Record("potato", JsonValue.Create($"dropped {Dropped} of {train.Count} training samples"));
        foreach (var label in (train.Labels.Labels ?? []).Except(clean.Labels.Labels ?? []))
        {
            context.Warn($"potato dropped every training sample of class '{train.Labels.Classes[label]}'.");
        }

        return clean;
    }

    /// <summary>The same samples, artefacts and all.</summary>
    public override SampleSet Transform(SampleSet samples) => this.Accept(samples, DataShape.Matrices(Centre.Rows));

    /// <summary>How unusual each matrix is; from <see cref="Threshold"/> on, an artefact.</summary>
    public double[] ZScores(SampleSet samples) => Array.ConvertAll(LogDistances(Transform(samples)), ZScore);

    internal override void Keep(StepState state) => _centre = state.Keep("centre", _centre);

    private double ZScore(double logDistance) => (logDistance - _meanLogDistance) / _deviation;

    private double[] LogDistances(SampleSet samples) =>
        this.OnMatrices(samples, matrices => Metric.Distance.Distances(matrices, new(Centre))).Map(Math.Log).Values;

    // Where all lie equally far, the z-scores are NaN, and none is an artefact.
    private int[] CleanRows(double[] logDistances) =>
        [.. Enumerable.Range(0, logDistances.Length).Where(row => !(ZScore(logDistances[row]) >= Threshold))];
}
