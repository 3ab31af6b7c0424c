using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Signals;
using SpdBench.Models.Tuning;

namespace SpdBench.Models.Riemannian;

[Step(
    "select_electrodes",
    "Keeps the channels on which the class means differ most, dropping one at a time. Signals are judged by their OAS covariances.",
    DataKind.Matrices,
    DataKind.Signals)]
public sealed class SelectElectrodes : Transformer
{
    private static readonly int[] CountsTried = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128];

    private ElectrodeRanking? _ranking;
    private int[]? _kept;
    private DataShape? _shape;

    [Parameter("How many channels to keep; all, if there are fewer. auto takes the fewest with which mdm scores best in five inner folds.")]
    public ElectrodeCount Nelec { get; init; } = 16;

    [Parameter(DistanceMetric.Summary)]
    public DistanceMetric Metric { get; init; } = Geometry.Riemannian.Metric.Riemann;

    /// <summary>The indices of the channels kept, ascending.</summary>
    public IReadOnlyList<int> Kept => this.Fitted(_kept);

    /// <summary>The sum of the distances between the class means after each removal.</summary>
    public IReadOnlyList<double> Distances => this.Fitted(_ranking).Distances;

    /// <summary>With <c>auto</c>, the largest shape that it may give.</summary>
    public override DataShape OutputShape(DataShape input, SampleLabels labels)
    {
        this.RequireClasses(labels);
        return Reduced(input, [.. Enumerable.Range(0, input.Dims[0]).Take(Nelec.Count ?? int.MaxValue)]) with { Channels = null };
    }

    public override void Fit(SampleSet train, FitContext context)
    {
        _shape = this.Accept(train).Shape;
        var matrices = this.WithContrast(
            _shape.Kind == DataKind.Signals ? new Covariances { Estimator = CovarianceEstimator.Oas }.Transform(train) : train);
        var count = Nelec.Count ?? BestCount(matrices, context);
        _ranking = Rank(matrices, count, context);
        _kept = _ranking.Kept(count);
        context.Record(
            "channels",
            new JsonArray([.. _kept.Select(channel => JsonValue.Create(_shape.Channels?[channel] ?? $"#{channel + 1}"))]));
    }

    public override SampleSet Transform(SampleSet samples) => Keep(this.Accept(samples, _shape), this.Fitted(_kept));

    private static DataShape Reduced(DataShape input, int[] kept) => input with
    {
        Dims = [kept.Length, input.Kind == DataKind.Signals ? input.Dims[1] : kept.Length],
        Channels = input.Channels is { } names ? Array.ConvertAll(kept, channel => names[channel]) : null,
    };

    private SampleSet Keep(SampleSet samples, int[] kept)
    {
        var width = samples.Shape.Dims[1];
        int[] columns = samples.Shape.Kind == DataKind.Signals ? [.. Enumerable.Range(0, width)] : kept;
        int[] sources = [.. kept.SelectMany(row => columns.Select(column => (row * width) + column))];
        return this.Map(samples, Reduced(samples.Shape, kept), (sample, output) =>
        {
            for (var index = 0; index < sources.Length; index++)
            {
                output[index] = sample[sources[index]];
            }
        });
    }

    private ElectrodeRanking Rank(SampleSet matrices, int fewest, FitContext context)
    {
        var means = this.MeansOfClasses(matrices, Metric.Mean, context);
        return this.OnMatrices(matrices, _ => new ElectrodeRanking(means, Metric.Distance, fewest, context.Cancellation));
    }

    // Each fold ranks the channels anew, so that no count is scored on samples that chose its channels.
    private int BestCount(SampleSet matrices, FitContext context)
    {
        int[] counts = [.. CountsTried.Where(count => count < matrices.Shape.Dims[0]), matrices.Shape.Dims[0]];
        var folds = InnerFolds.Of(matrices.Labels, new TuneSpec());
        var scoring = new InnerScoring(matrices.Labels, folds, context);
        var results = Array.ConvertAll(counts, _ => new List<FoldResult>());
        foreach (var fold in folds)
        {
            var train = matrices.Select(fold.Train);
            var test = matrices.Select(fold.Test);
            var ranking = Rank(this.WithContrast(train), counts[0], context);
            foreach (var (index, count) in counts.Index())
            {
                var mdm = new Mdm { Metric = Metric };
                mdm.Fit(Keep(train, ranking.Kept(count)), context);
                results[index].Add(scoring.OfFold(mdm.Predict(Keep(test, ranking.Kept(count))), test.Labels));
            }
        }

        return counts[InnerFolds.Best(Array.ConvertAll(results, scoring.OfCandidate))];
    }
}
