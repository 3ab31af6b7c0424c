using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Signals;

[Step(
    "erp_covariances",
    "For event-related potentials: the covariance of each class's mean response stacked above the epoch.",
    DataKind.Signals)]
public sealed class ErpCovariances : Transformer
{
    private DenseMatrix? _prototypes;
    private DataShape? _shape;

    [Parameter(Responses.ClassesSummary)]
    public IReadOnlyList<string>? Classes { get; init; }

    [Parameter(CovarianceEstimation.Summary)]
    public CovarianceEstimator Estimator { get; init; }

    [Parameter("Reduces each mean response to this many leading singular components.", Min = 1)]
    public int? Svd { get; init; }

    /// <summary>The mean responses, class after class: [rows, times].</summary>
    public DenseMatrix Prototypes => this.Fitted(_prototypes);

    public override DataShape OutputShape(DataShape input, SampleLabels labels) =>
        DataShape.Matrices((Responses.Count(this, Classes, labels) * Kept(input)) + input.Dims[0]);

    public override void Fit(SampleSet train, FitContext context)
    {
        _shape = this.Accept(train).Shape;
        int[] leading = [.. Enumerable.Range(0, _shape.Dims[0]).Reverse().Take(Kept(_shape))];
        _prototypes = DenseMatrix.Stack([.. Responses.Of(this, Classes, train).Select(response =>
            Svd is null ? response : response.TimesTransposed(response).Eigen().Vectors.SelectRows(leading) * response)]);
    }

    public override SampleSet Transform(SampleSet samples) =>
        Responses.Covariances(this, Prototypes, this.Accept(samples, _shape), Estimator);

    internal override void Keep(StepState state)
    {
        _shape = state.Keep("shape", _shape);
        _prototypes = state.Keep("prototypes", _prototypes);
    }

    private int Kept(DataShape input) => Math.Min(Svd ?? int.MaxValue, input.Dims[0]);
}
