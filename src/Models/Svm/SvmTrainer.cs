using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Svm;

/// <summary>The metrics that have a kernel.</summary>
public enum KernelMetric
{
    Riemann,
    Logeuclid,
    Euclid,
}

/// <summary>x ↦ Σ coefficient · k(x, training sample) + intercept.</summary>
/// <param name="Support">The training rows whose coefficients are not 0.</param>
public sealed record KernelExpansion(int[] Support, double[] Coefficients, double Intercept);

/// <summary>A training set as a support vector machine sees it: vectors, and a kernel between them.</summary>
internal sealed class SvmTrainer
{
    private const double MatrixJitter = 1e-10;

    private readonly SupportVectorMachine _step;
    private readonly Metric _metric;
    private readonly DenseMatrix? _reference;
    private readonly VectorKernel _kernel;

    public SvmTrainer(SupportVectorMachine step, SampleSet train, FitContext context)
    {
        _step = step;
        _metric = Metric.Named(step.Metric.ToString());
        Shape = train.Shape;
        if (train.Shape.Kind == DataKind.Matrices)
        {
            _reference = step.SpdParameter("cref", step.Cref, train.Shape)
                ?? step.OnMatrices(train, matrices => _metric.Mean(matrices, warn: context.Warn));
        }

        Features = FeaturesOf(train);
        var kind = step.Kernel ?? (_reference is null ? SvmKernel.Rbf : SvmKernel.Linear);
        _kernel = new(
            kind,
            kind == SvmKernel.Linear ? 0 : step.Gamma.For(Features),
            step.Degree,
            step.Coef0,
            _reference is null ? 0 : MatrixJitter);
    }

    private SvmTrainer(SupportVectorMachine step, Saved saved)
    {
        _step = step;
        _metric = Metric.Named(step.Metric.ToString());
        _reference = saved.Reference;
        _kernel = saved.Kernel;
        Shape = saved.Shape;
        Features = saved.SupportVectors;
    }

    public DataShape Shape { get; }

    /// <summary>The training samples, as rows.</summary>
    public DenseMatrix Features { get; }

    /// <summary>Of the training samples only the support vectors are kept, and the expansions are numbered by them.</summary>
    public static (SvmTrainer Trainer, KernelExpansion[] Expansions) Keep(
        StepState state, SupportVectorMachine step, SvmTrainer? fitted, KernelExpansion[] expansions)
    {
        var saved = state.Keep("machine", fitted?.ToSaved(expansions));
        return fitted is null ? (new(step, saved), saved.Expansions) : (fitted, expansions);
    }

    public DenseMatrix FeaturesOf(SampleSet samples) => _reference is null
        ? samples.ToRows()
        : _step.OnMatrices(samples, matrices => _metric.KernelFeatures(matrices, _reference));

    /// <summary>Solves a problem posed on some of the training rows.</summary>
    public KernelExpansion Solve(int[] rows, DualProblem problem, FitContext context)
    {
        var cache = new KernelCache(_kernel, Features.SelectRows(rows), _step.CacheSize);
        if (!Array.TrueForAll(cache.Diagonal, double.IsFinite))
        {
            throw new InputException(
                $"the kernel of {_step.Name()} overflows. Lower gamma or degree, or put standard_scaler before it.");
        }

        var solver = new SmoSolver(problem, cache);
        var maxSteps = _step.MaxIter < 0 ? Math.Max(10_000_000, 100L * problem.Linear.Length) : _step.MaxIter;
        if (!solver.Solve(_step.Tol, maxSteps, _step.Shrinking, context.Cancellation))
        {
            context.Warn($"{_step.Name()} did not converge in {maxSteps:N0} steps. Raise max_iter or tol, lower C, or scale the features.");
        }

        var support = rows.Zip(solver.Coefficients).Where(pair => pair.Second != 0).ToList();
        return new([.. support.Select(pair => pair.First)], [.. support.Select(pair => pair.Second)], solver.Intercept);
    }

    /// <summary>
    /// [samples, expansions]. Each support vector's kernel values are computed once, for a block of samples at a time.
    /// </summary>
    public DenseMatrix Evaluate(IReadOnlyList<KernelExpansion> expansions, DenseMatrix features)
    {
        const int BlockSize = 256;
        var (support, columns) = SupportOf(expansions);
        var vectors = Features.SelectRows(support);
        var values = new DenseMatrix(features.Rows, expansions.Count);
        foreach (var block in Enumerable.Range(0, features.Rows).Chunk(BlockSize))
        {
            var kernel = _kernel.Between(features.SelectRows(block), vectors);
            foreach (var (row, sample) in block.Index())
            {
                foreach (var (index, expansion) in expansions.Index())
                {
                    values[sample, index] = expansion.Intercept;
                    for (var term = 0; term < expansion.Support.Length; term++)
                    {
                        values[sample, index] += expansion.Coefficients[term] * kernel[row, columns[index][term]];
                    }
                }
            }
        }

        return values;
    }

    /// <summary>The rows that any expansion uses, and for each expansion where its own stand among them.</summary>
    private static (int[] Rows, int[][] Places) SupportOf(IReadOnlyList<KernelExpansion> expansions)
    {
        int[] rows = [.. expansions.SelectMany(expansion => expansion.Support).Distinct().Order()];
        int[] PlacesOf(KernelExpansion expansion) => Array.ConvertAll(expansion.Support, row => Array.BinarySearch(rows, row));
        return (rows, [.. expansions.Select(PlacesOf)]);
    }

    private Saved ToSaved(KernelExpansion[] expansions)
    {
        var (rows, places) = SupportOf(expansions);
        var renumbered = expansions.Zip(places, (expansion, own) => expansion with { Support = own });
        return new(Shape, _reference, _kernel, Features.SelectRows(rows), [.. renumbered]);
    }

    private sealed record Saved(
        DataShape Shape, DenseMatrix? Reference, VectorKernel Kernel, DenseMatrix SupportVectors, KernelExpansion[] Expansions);
}
