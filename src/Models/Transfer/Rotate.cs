using SpdBench.Datasets.Samples;
using SpdBench.Geometry;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Transfer;

/// <summary>The distance between class means that a rotation makes small.</summary>
public enum RotationMetric
{
    Euclid,
    Riemann,
}

/// <summary>
/// The last stage of Riemannian Procrustes analysis: QXQᵀ for each source domain. The target stays as it is.
/// </summary>
[Step(
    "rotate",
    "Turns each other subject so that their class means lie nearest to those of the test subject's calibration trials. "
    + "After recenter and rescale, this is Riemannian Procrustes analysis.",
    DataKind.Matrices)]
public sealed class Rotate : Transformer, ICalibrated
{
    /// <summary>Qᵀ for each source domain.</summary>
    private Dictionary<DomainName, DenseMatrix>? _inverses;
    private DataShape? _shape;

    [Parameter(TransferDomains.Summary)]
    public TransferDomain By { get; init; }

    [Parameter("The distance between class means. The means themselves are Riemannian.")]
    public RotationMetric Metric { get; init; }

    public override DataShape OutputShape(DataShape input, SampleLabels labels)
    {
        this.RequireClasses(labels);
        this.RequireDomains(By, labels);
        return input;
    }

    public override void Fit(SampleSet train, FitContext context)
    {
        train = this.WithContrast(this.Accept(train));
        var calibration = Calibration.Of(this, train.Labels, context.Tested);
        var targets = MeansByClass(train.Select(calibration.TargetRows), context);
        _shape = train.Shape;
        _inverses = [];
        foreach (var rows in this.Domains(By, train.Labels).Where(rows => rows.Key != calibration.Target))
        {
            var sources = MeansByClass(train.Select([.. rows]), context);
            var problem = new Procrustes([.. sources.Values], [.. sources.Keys.Select(name => targets[name])], Metric);
            var (rotation, converged) = problem.Solve(context.Cancellation);
            if (!converged)
            {
                context.Warn("rotate: the search for a rotation stopped before it had converged.");
            }

            _inverses[rows.Key] = rotation.Transposed();
        }
    }

    public override SampleSet Transform(SampleSet samples)
    {
        var inverses = this.Fitted(_inverses);
        var n = this.Accept(samples, _shape).Shape.Dims[0];
        return this.MapDomains(By, samples, (name, _) => inverses.TryGetValue(name, out var inverse)
            ? (sample, output) => Matrix.Congruence(inverse.Values, sample, output, n, n)
            : (sample, output) => sample.CopyTo(output));
    }

    internal override void Keep(StepState state)
    {
        _shape = state.Keep("shape", _shape);
        _inverses = state.Keep("domains", _inverses?.Select(domain => new Saved(domain.Key, domain.Value)).ToArray())
            .ToDictionary(domain => domain.Name, domain => domain.Inverse);
    }

    private OrderedDictionary<string, DenseMatrix> MeansByClass(SampleSet samples, FitContext context)
    {
        var present = this.WithPresentClasses(samples);
        var means = this.MeansOfClasses(present, Geometry.Riemannian.Metric.Riemann, context);
        return new(present.Labels.Classes.Zip(means, KeyValuePair.Create));
    }

    private sealed record Saved(DomainName Name, DenseMatrix Inverse);
}
