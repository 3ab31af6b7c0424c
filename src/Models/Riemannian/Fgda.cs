using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Linear;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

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

    internal override TestSampleUse UsesTestSamples => Tsupdate ? TestSampleUse.Always : TestSampleUse.Never;

    public override DataShape OutputShape(DataShape input, SampleLabels labels)
    {
        this.RequireClasses(labels);
        return input;
    }

    public override void Fit(SampleSet train, FitContext context) => Learn(train, context);

    public override SampleSet FitTransform(SampleSet train, FitContext context) => Filter(Learn(train, context), train.Shape);

    public override SampleSet Transform(SampleSet samples) =>
        Filter(this.Fitted(_tangent).Transform(this.Accept(samples)), samples.Shape);

    internal override void Keep(StepState state)
    {
        _tangent = state.KeepStep("tangent_space", _tangent ?? NewTangentSpace());
        _directions = state.Keep("directions", _directions);
    }

    private TangentSpace NewTangentSpace() => new() { Metric = Metric, Tsupdate = Tsupdate };

    private SampleSet Learn(SampleSet train, FitContext context)
    {
        _tangent = NewTangentSpace();
        var vectors = _tangent.FitTransform(this.Accept(train), context);
        var lda = new Lda { Shrinkage = LdaShrinkage.Auto };
        lda.Fit(WithoutRounding(vectors), context);
        _directions = LeastSquares.Axes(lda.Function.Coefficients).Vectors;
        return vectors;
    }

    /// <summary>
    /// Zeroes the entries of logarithms that are only rounding in every sample, as those of a flat channel are. The LDA would
    /// standardise them, and they would then make up the whole of each direction. Logarithms have no unit, so one bound serves.
    /// </summary>
    private SampleSet WithoutRounding(SampleSet vectors)
    {
        const double Rounding = 1e-12;
        if (Metric.Map != Geometry.Riemannian.Metric.Riemann && Metric.Map != Geometry.Riemannian.Metric.LogEuclid)
        {
            return vectors;
        }

        var rows = vectors.ToRows();
        bool IsRounding(int column) => Enumerable.Range(0, rows.Rows).All(row => Math.Abs(rows[row, column]) < Rounding);
        double[] factors = [.. Enumerable.Range(0, rows.Columns).Select(column => IsRounding(column) ? 0.0 : 1.0)];
        return vectors.WithValues(vectors.Shape, rows.ScaleColumns(factors).Values);
    }

    private SampleSet Filter(SampleSet vectors, DataShape shape)
    {
        var projected = vectors.ToRows().TimesTransposed(Directions) * Directions;
        return vectors.WithValues(
            shape, _tangent!.InverseTransform(vectors.WithValues(vectors.Shape, projected.Values)).ToArray());
    }
}
