namespace SpdBench.Geometry.Riemannian;

/// <summary>
/// A geometry of symmetric positive definite matrices: its mean, its distance and, for some, a tangent map and a kernel.
/// Names and conventions are pyRiemann's. Where a matrix must be positive definite and is not, methods throw
/// <see cref="NotPositiveDefiniteException"/>.
/// </summary>
public abstract class Metric
{
    private protected Metric(string name) => Name = name;

    /// <summary>The affine-invariant metric: ‖log(B^-½ A B^-½)‖.</summary>
    public static Metric Riemann { get; } = new RiemannMetric();

    /// <summary>‖log A − log B‖.</summary>
    public static Metric LogEuclid { get; } = new LogEuclidMetric();

    /// <summary>‖A − B‖.</summary>
    public static Metric Euclid { get; } = new EuclidMetric();

    /// <summary>The Euclidean distance between Cholesky factors, with the logarithm taken of their diagonals.</summary>
    public static Metric LogChol { get; } = new LogCholMetric();

    /// <summary>‖A⁻¹ − B⁻¹‖.</summary>
    public static Metric Harmonic { get; } = new HarmonicMetric();

    /// <summary>√(ln det((A + B)/2) − ½ ln det(AB)).</summary>
    public static Metric LogDet { get; } = new LogDetMetric();

    /// <summary>Bures–Wasserstein: √tr(A + B − 2(B^½ A B^½)^½).</summary>
    public static Metric Wasserstein { get; } = new WassersteinMetric();

    /// <summary>The symmetrised Kullback–Leibler divergence, ½ tr(A⁻¹B + B⁻¹A) − n. It has no triangle inequality.</summary>
    public static Metric KullbackSym { get; } = new KullbackMetric();

    public static IReadOnlyList<Metric> All { get; } =
    [
        Riemann,
        LogEuclid,
        Euclid,
        LogChol,
        Harmonic,
        LogDet,
        Wasserstein,
        KullbackSym,
    ];

    public string Name { get; }

    public bool HasTangentMap => this is ITangentMap;

    /// <summary>The metric of this name, in any letter case.</summary>
    public static Metric Named(string name) =>
        All.FirstOrDefault(metric => metric.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new ArgumentException($"There is no metric '{name}'. Valid: {string.Join(", ", All)}.", nameof(name));

    /// <summary>
    /// The matrix with the least weighted sum of squared distances (for <see cref="KullbackSym"/>, of divergences) to these.
    /// </summary>
    /// <param name="warn">Told if an iteration ends without converging.</param>
    public DenseMatrix Mean(MatrixBatch matrices, IReadOnlyList<double>? weights = null, Action<string>? warn = null)
    {
        var (mean, converged) = Centre(matrices, Shares.Of(weights, matrices.Count));
        if (!converged)
        {
            warn?.Invoke(
                $"The {Name} mean did not converge, which happens when matrices are nearly singular. "
                + "Regularise them, as the oas estimator does.");
        }

        return mean;
    }

    public double Distance(DenseMatrix a, DenseMatrix b) => Distances(new(a), new(b))[0, 0];

    /// <summary>
    /// From each of the matrices (rows) to each of the others (columns). It is fastest when the others are the fewer.
    /// </summary>
    public DenseMatrix Distances(MatrixBatch matrices, MatrixBatch others)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(others.Size, matrices.Size);
        return Between(matrices, others);
    }

    /// <summary>For each k, the distance between the two matrices without their row and column k.</summary>
    public virtual double[] DistancesWithoutEachChannel(DenseMatrix a, DenseMatrix b) => [.. Enumerable.Range(0, a.Rows)
        .Select(dropped => Enumerable.Range(0, a.Rows).Where(channel => channel != dropped).ToArray())
        .Select(kept => Distance(a.Submatrix(kept), b.Submatrix(kept)))];

    /// <summary>
    /// Each matrix's logarithmic map at the reference, as a row of n(n + 1)/2 values: the upper triangle, row by row, entries off
    /// the diagonal times √2. For <see cref="Riemann"/> it is taken in whitened coordinates, log(C^-½ X C^-½).
    /// </summary>
    /// <exception cref="NotSupportedException">This metric has no tangent map.</exception>
    public DenseMatrix ToTangent(MatrixBatch matrices, DenseMatrix reference) =>
        HalfVectors.Pack(matrices, Tangent.LogAt(OfSize(reference, matrices.Size)));

    /// <summary>The mean, and <see cref="ToTangent"/> at it.</summary>
    public virtual (DenseMatrix Mean, DenseMatrix Vectors) ToTangentAtMean(
        MatrixBatch matrices,
        IReadOnlyList<double>? weights = null,
        Action<string>? warn = null)
    {
        var mean = Mean(matrices, weights, warn);
        return (mean, ToTangent(matrices, mean));
    }

    /// <summary>The inverse of <see cref="ToTangent"/>.</summary>
    public MatrixBatch FromTangent(DenseMatrix vectors, DenseMatrix reference) =>
        HalfVectors.Unpack(vectors, reference.Rows).Map(Tangent.ExpAt(reference));

    /// <summary>Rows whose inner products are <see cref="Kernel"/>.</summary>
    /// <exception cref="NotSupportedException">
    /// The metric is not <see cref="Riemann"/>, <see cref="LogEuclid"/> or <see cref="Euclid"/>.
    /// </exception>
    public DenseMatrix KernelFeatures(MatrixBatch matrices, DenseMatrix reference) =>
        HalfVectors.Pack(matrices, KernelMapAt(OfSize(reference, matrices.Size)));

    /// <summary>Frobenius inner products of log(C^-½ X C^-½), log X − log C, or X − C: [matrices, others].</summary>
    public DenseMatrix Kernel(MatrixBatch matrices, MatrixBatch others, DenseMatrix reference) =>
        KernelFeatures(matrices, reference).TimesTransposed(KernelFeatures(others, reference));

    public override string ToString() => Name;

    /// <summary>Iterates until a step changes the mean by less than 1e-8 of its norm.</summary>
    private protected static (DenseMatrix Mean, bool Converged) FixedPoint(DenseMatrix mean, Func<DenseMatrix, DenseMatrix> step)
    {
        const int MaxSteps = 500;
        for (var count = 0; count < MaxSteps; count++)
        {
            var before = mean;
            mean = step(mean);
            if ((mean - before).Norm() <= 1e-8 * mean.Norm())
            {
                return (mean, true);
            }
        }

        return (mean, false);
    }

    private protected abstract (DenseMatrix Mean, bool Converged) Centre(MatrixBatch matrices, double[] shares);

    private protected abstract DenseMatrix Between(MatrixBatch matrices, MatrixBatch others);

    private protected virtual ChunkMap KernelMapAt(DenseMatrix reference) =>
        throw new NotSupportedException($"The {Name} metric has no kernel; riemann, logeuclid and euclid have.");

    private ITangentMap Tangent => this as ITangentMap
        ?? throw new NotSupportedException(
            $"The {Name} metric has no tangent map. These have: {string.Join(", ", All.Where(metric => metric.HasTangentMap))}.");

    private static DenseMatrix OfSize(DenseMatrix reference, int n) => reference.Rows == n && reference.Columns == n
        ? reference
        : throw new ArgumentException(
            $"The reference is {reference.Rows} × {reference.Columns}, and the matrices are {n} × {n}.",
            nameof(reference));
}
