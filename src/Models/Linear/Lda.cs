using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;
using SpdBench.Models.Signals;

namespace SpdBench.Models.Linear;

public enum LdaSolver
{
    Svd,
    Lsqr,
    Eigen,
}

/// <summary>
/// Scores class k by μₖᵀΣ⁻¹x − ½ μₖᵀΣ⁻¹μₖ + ln πₖ. Σ is kept as a diagonal plus FᵀF, F having one row a sample.
/// </summary>
[Step("lda", "Linear discriminant analysis: Gaussian classes that share one covariance.", DataKind.Vectors)]
public sealed class Lda : Discriminant
{
    private LinearFunction? _function;
    private Func<DenseMatrix>? _covariance;

    [Parameter("svd pools the classes with divisor samples − classes. lsqr and eigen, which any shrinkage implies, weigh each class's covariance by its prior.")]
    public LdaSolver Solver { get; init; }

    [Parameter("How far each class's covariance moves towards a multiple of the identity: from 0 to 1, or auto for Ledoit–Wolf on standardised features.")]
    public LdaShrinkage? Shrinkage { get; init; }

    [Parameter(
        "With svd, directions in which the standardised features vary less than this within classes are ignored.", Min = 0)]
    public double Tol { get; init; } = 1e-4;

    public LinearFunction Function => this.Fitted(_function);

    /// <summary>The shared covariance, formed when asked for.</summary>
    public DenseMatrix Covariance => this.Fitted(_covariance)();

    protected override Predictions Classify(SampleSet samples) => FromScores(Function.Scores(samples.ToRows()));

    private protected override void KeepLearned(StepState state) => _function = state.Keep("function", _function);

    private protected override void Learn(DenseMatrix[] classes, double[] priors, FitContext context)
    {
        var freedom = classes.Sum(rows => rows.Rows - 1);
        if (freedom == 0)
        {
            throw new InputException("lda has one training sample of each class, and so no covariance. Give it more samples.");
        }

        var pooled = Solver == LdaSolver.Svd && Shrinkage is null;
        var diagonal = new double[Means.Columns];
        var factor = DenseMatrix.Stack([.. classes.Select((rows, label) => pooled
            ? rows.MinusRow(Means.Row(label)) * Math.Sqrt(1.0 / freedom)
            : Shrink(rows, label, priors[label], diagonal))]);

        // Centring the means changes no probability; it keeps them accurate, and is what the svd solver reports.
        var centre = pooled ? Means.ColumnMeans(priors) : new double[Means.Columns];
        var means = Means.MinusRow(centre);
        var shrunk = Array.TrueForAll(diagonal, value => value > 0);
        var scales = StandardScaler.Reciprocals(shrunk ? Array.ConvertAll(diagonal, Math.Sqrt)
            : pooled ? StandardScaler.Deviations(factor * Math.Sqrt(freedom))
            : [.. diagonal.Select(_ => 1.0)]);
        var coefficients = LeastSquares.Solve(
            means.ScaleColumns(scales), factor.ScaleColumns(scales), shrunk ? 1 : 0, pooled ? Tol * Tol : 0).ScaleColumns(scales);
        double[] intercepts = [.. priors.Select((prior, label) =>
            Math.Log(prior) - TensorPrimitives.Dot(coefficients.Row(label), centre) - (TensorPrimitives.Dot(
                coefficients.Row(label), means.Row(label)) / 2))];

        _covariance = () => factor.TransposedTimes(factor) + DenseMatrix.Identity(diagonal.Length).ScaleRows(diagonal);
        _function = classes.Length > 2
            ? new(coefficients, intercepts)
            : new(coefficients.SelectRows([1]) - coefficients.SelectRows([0]), [intercepts[1] - intercepts[0]]);
    }

    /// <summary>One class's rows of F; its share of the diagonal is added to <paramref name="diagonal"/>.</summary>
    private DenseMatrix Shrink(DenseMatrix rows, int label, double prior, double[] diagonal)
    {
        var centred = rows.MinusRow(Means.Row(label));
        var scales = Shrinkage is { Amount: null } ? StandardScaler.Deviations(rows) : [.. diagonal.Select(_ => 1.0)];
        var standard = centred.ScaleColumns(StandardScaler.Reciprocals(scales));
        var amount = Shrinkage is null ? 0 : Shrinkage.Amount ?? LedoitWolf.Amount(standard);
        var meanVariance = Math.Pow(standard.Norm(), 2) / standard.Values.Length;
        for (var feature = 0; feature < diagonal.Length; feature++)
        {
            diagonal[feature] += prior * amount * meanVariance * scales[feature] * scales[feature];
        }

        return centred * Math.Sqrt(prior * (1 - amount) / rows.Rows);
    }
}
