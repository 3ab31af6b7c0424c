using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Linear;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Riemannian;

[Step(
    "fgda",
    "Geodesic filtering: keeps of each matrix only the tangent directions that a shrunk LDA finds to separate the classes.",
    DataKind.Matrices)]
public sealed class Fgda : Transformer
{
    private TangentSpace? _tangent;
    private DenseMatrix? _directions;

    [Parameter(TangentMetric.Summary)]
    public TangentMetric Metric { get; init; } = Geometry.Riemannian.Metric.Riemann;

    [Parameter(TangentSpace.TsupdateSummary)]
    public bool Tsupdate { get; init; }

    /// <summary>An orthonormal basis of the tangent directions kept, as rows.</summary>
    public DenseMatrix Directions => this.Fitted(_directions);

    public override DataShape OutputShape(DataShape input, SampleLabels labels)
    {
        this.RequireClasses(labels);
        return input;
    }

    public override void Fit(SampleSet train, FitContext context) => Learn(train, context);

    public override SampleSet FitTransform(SampleSet train, FitContext context) => Filter(Learn(train, context), train.Shape);

    public override SampleSet Transform(SampleSet samples) =>
        Filter(this.Fitted(_tangent).Transform(this.Accept(samples)), samples.Shape);

    private SampleSet Learn(SampleSet train, FitContext context)
    {
        _tangent = new() { Metric = Metric, Tsupdate = Tsupdate };
        var vectors = _tangent.FitTransform(this.Accept(train), context);
        var lda = new Lda { Shrinkage = LdaShrinkage.Auto };
        lda.Fit(vectors, context);
        _directions = LeastSquares.Axes(lda.Function.Coefficients).Vectors;
        return vectors;
    }

    private SampleSet Filter(SampleSet vectors, DataShape shape)
    {
        var projected = vectors.ToRows().TimesTransposed(Directions) * Directions;
        return vectors.WithValues(
            shape, _tangent!.InverseTransform(vectors.WithValues(vectors.Shape, projected.Values)).ToArray());
    }
}
