using System.Numerics.Tensors;

namespace SpdBench.Models.Svm;

/// <summary>
/// Sequential minimal optimisation, with the second-order choice of pairs that libsvm uses. Shrinking only narrows the
/// search for a pair: Kβ is kept whole by vector instructions, so no gradient ever needs rebuilding.
/// </summary>
internal sealed class SmoSolver(DualProblem problem, KernelCache kernel)
{
    private const double LeastCurvature = 1e-12;
    private const int StepsBetweenShrinking = 1000;

    private readonly double[] _beta = new double[problem.Linear.Length];
    private readonly double[] _products = new double[kernel.Diagonal.Length];
    private readonly double[] _lower = Array.ConvertAll(problem.Bounds, bound => Math.Min(bound, 0));
    private readonly double[] _upper = Array.ConvertAll(problem.Bounds, bound => Math.Max(bound, 0));

    /// <summary>Each sample's coefficient in the decision function.</summary>
    public double[] Coefficients =>
        [.. _products.Select((_, sample) => _beta[sample] + _beta.ElementAtOrDefault(sample + _products.Length))];

    /// <summary>From the free variables; with none, the middle of the range that the others allow.</summary>
    public double Intercept
    {
        get
        {
            var all = Enumerable.Range(0, _beta.Length).ToArray();
            var free = Array.FindAll(all, variable => CanRise(variable) && CanFall(variable));
            var (least, most) = Extremes(all);
            return free.Length > 0
                ? -free.Average(Gradient)
                : -new[] { least, most }.Where(double.IsFinite).DefaultIfEmpty().Average();
        }
    }

    /// <returns>Whether it converged.</returns>
    public bool Solve(double tolerance, long maxSteps, bool shrinking, CancellationToken cancellation)
    {
        int[] all = [.. Enumerable.Range(0, _beta.Length)];
        var active = all;
        for (var step = 1L; step <= maxSteps; step++)
        {
            if (!Improve(active, tolerance))
            {
                if (active.Length == all.Length)
                {
                    return true;
                }

                active = all;
            }

            if (step % Math.Min(all.Length, StepsBetweenShrinking) == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                var (least, most) = Extremes(all);
                active = shrinking ? Array.FindAll(all, variable => (CanRise(variable) && Gradient(variable) <= most)
                    || (CanFall(variable) && Gradient(variable) >= least)) : all;
            }
        }

        return false;
    }

    private int SampleOf(int variable) => variable < _products.Length ? variable : variable - _products.Length;

    private double Gradient(int variable) => _products[SampleOf(variable)] + problem.Linear[variable];

    private bool CanRise(int variable) => _beta[variable] < _upper[variable];

    private bool CanFall(int variable) => _beta[variable] > _lower[variable];

    /// <summary>
    /// The least gradient of a variable that can rise, and the greatest of one that can fall. At the optimum they meet.
    /// </summary>
    private (double Least, double Most) Extremes(int[] variables) => (
        variables.Where(CanRise).Select(Gradient).DefaultIfEmpty(double.PositiveInfinity).Min(),
        variables.Where(CanFall).Select(Gradient).DefaultIfEmpty(double.NegativeInfinity).Max());

    /// <summary>Moves the best pair of these variables, unless they are optimal within the tolerance.</summary>
    private bool Improve(int[] variables, double tolerance)
    {
        var rising = -1;
        var least = double.PositiveInfinity;
        foreach (var variable in variables)
        {
            if (Gradient(variable) <= least && CanRise(variable))
            {
                rising = variable;
                least = Gradient(variable);
            }
        }

        if (rising < 0)
        {
            return false;
        }

        var row = kernel.Row(SampleOf(rising));
        var falling = -1;
        var widest = 0.0;
        var bestGain = 0.0;
        var length = 0.0;
        foreach (var variable in variables)
        {
            var gap = Gradient(variable) - least;
            if (gap > 0 && CanFall(variable))
            {
                var curvature = kernel.Diagonal[SampleOf(rising)]
                    + kernel.Diagonal[SampleOf(variable)] - (2 * row[SampleOf(variable)]);
                var unbounded = gap / (curvature > 0 ? curvature : LeastCurvature);
                widest = gap > widest ? gap : widest;
                if (gap * unbounded >= bestGain)
                {
                    falling = variable;
                    bestGain = gap * unbounded;
                    length = unbounded;
                }
            }
        }

        if (widest < tolerance)
        {
            return false;
        }

        var roomUp = _upper[rising] - _beta[rising];
        var roomDown = _beta[falling] - _lower[falling];
        length = Math.Min(length, Math.Min(roomUp, roomDown));
        _beta[rising] = length == roomUp ? _upper[rising] : _beta[rising] + length;
        _beta[falling] = length == roomDown ? _lower[falling] : _beta[falling] - length;
        TensorPrimitives.MultiplyAdd(row, length, _products, _products);
        TensorPrimitives.MultiplyAdd(kernel.Row(SampleOf(falling)), -length, _products, _products);
        return true;
    }
}
