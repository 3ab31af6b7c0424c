using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Eigensolver;

/// <summary>
/// The eigenvalues of diag(d) + ρwwᵀ, for different poles d, weights w ≠ 0 with ‖w‖ ≤ 1, and ρ > 0. They are the roots of
/// f(λ) = 1/ρ + Σ wⱼ²/(dⱼ − λ): one between each two poles, and one above the last.
/// </summary>
internal readonly unsafe struct SecularEquation<T>
    where T : unmanaged, ILanes<T>
{
    private const int MaxIterations = 200;

    /// <summary>Where the poles that fill the last vector lie. They have no weight.</summary>
    private const double Far = 1e100;

    private readonly double* _poles;
    private readonly double* _weights;
    private readonly int _count;
    private readonly nint _padded;
    private readonly double _rho;

    /// <param name="padded">The count, rounded up to whole vectors.</param>
    public SecularEquation(double* memory, int count, int padded, double rho)
    {
        _poles = memory;
        _weights = _poles + padded;
        Roots = _weights + padded;
        Vectors = Roots + padded;
        _count = count;
        _padded = padded;
        _rho = rho;
        new Span<double>(_poles, padded).Fill(Far);
        new Span<double>(_weights, padded).Clear();
    }

    /// <summary>Ascending.</summary>
    public double* Roots { get; }

    /// <summary>A padded row for each root. Until the end it holds each pole's distance from that root, dⱼ − λ.</summary>
    public double* Vectors { get; }

    public static int Size(int count, int padded) => (count + 3) * padded;

    public void SetPole(int index, double pole, double weight)
    {
        _poles[index] = pole;
        _weights[index] = weight;
    }

    /// <param name="ascending">The poles' places, from the least to the greatest.</param>
    /// <returns>False if an iteration did not converge.</returns>
    public bool TrySolve(int* ascending)
    {
        for (var root = 0; root < _count; root++)
        {
            if (!TryFindRoot(root, _poles[ascending[root]], root + 1 < _count ? _poles[ascending[root + 1]] : null))
            {
                return false;
            }
        }

        CorrectWeights(ascending);
        MakeVectors();
        return true;
    }

    /// <summary>The root in (0, gap) of constant − near/t + far/(gap − t), for positive weights near and far.</summary>
    private static double ModelRoot(double constant, double near, double far, double gap)
    {
        var linear = (constant * gap) + near + far;
        var root = Math.Sqrt(Math.Abs((linear * linear) - (4 * near * gap * constant)));
        return linear > 0 ? 2 * near * gap / (linear + root) : (linear - root) / (2 * constant);
    }

    /// <summary>
    /// The root is held as its distance t from the nearer pole, so that dⱼ − λ keeps its digits. Each step stands one
    /// pole with the right value and slope in for each side's sum, and takes that model's root (Li's middle way), or
    /// else halves the bracket.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    private bool TryFindRoot(int index, double below, double? above)
    {
        var distances = Vectors + (index * _padded);
        var gap = above - below ?? 0;
        var t = above is null ? _rho : gap / 2;
        var sums = Evaluate(below, t, distances);

        // From the pole above, the picture is mirrored: t grows downwards, and f changes its sign.
        var sign = above is not null && sums.Value < 0 ? -1 : 1;
        var origin = sign > 0 ? below : above!.Value;
        var low = 0.0;
        var high = 2 * t;
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var value = sign * sums.Value;
            var (nearSlope, farSlope) = sign > 0 ? (sums.SlopeBelow, sums.SlopeAbove) : (sums.SlopeAbove, sums.SlopeBelow);
            var rounding = Eigensolvers.Epsilon * ((8 * sums.Magnitude) + (t * (nearSlope + farSlope)));
            if (Math.Abs(value) <= rounding || high - low <= 4 * Eigensolvers.Epsilon * t)
            {
                Roots[index] = origin + (sign * t);
                return true;
            }

            if (value > 0)
            {
                high = t;
            }
            else
            {
                low = t;
            }

            var constant = value + (t * nearSlope) - ((gap - t) * farSlope);
            var near = t * t * nearSlope;
            var next = above is null ? near / constant : ModelRoot(constant, near, (gap - t) * (gap - t) * farSlope, gap);
            t = next > low && next < high ? next : (low + high) / 2;
            sums = Evaluate(origin, sign * t, distances);
        }

        return false;
    }

    /// <summary>f at origin + offset, and each pole's distance from there.</summary>
    [MethodImpl(Compiled.AsKernel)]
    private Sums Evaluate(double origin, double offset, double* distances)
    {
        T from = T.Of(origin), shift = T.Of(offset), value = default, magnitude = default, below = default, above = default;
        double* poles = _poles, weights = _weights;
        for (nint j = 0, end = _padded; j < end; j += T.Count)
        {
            var distance = T.Load(poles + j) - from - shift;
            T.Store(distance, distances + j);
            var weight = T.Load(weights + j);
            var ratio = weight / distance;
            T term = ratio * weight, slope = ratio * ratio;
            var slopeBelow = slope & T.Less(distance, default);
            value += term;
            magnitude += T.Abs(term);
            below += slopeBelow;
            above += slope - slopeBelow;
        }

        return new((1 / _rho) + T.Sum(value), (1 / _rho) + T.Sum(magnitude), T.Sum(below), T.Sum(above));
    }

    /// <summary>
    /// The weights of which the roots that were found are the exact ones, up to a factor: wⱼ² = Πᵢ (λᵢ − dⱼ) / Π_{i≠j} (dᵢ − dⱼ).
    /// Only these give orthogonal vectors when roots are close (Gu and Eisenstat).
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    private void CorrectWeights(int* ascending)
    {
        using var squares = new Scratch((int)_padded);
        squares.Span.Fill(1);
        for (var root = 0; root < _count; root++)
        {
            var own = T.Of(_poles[ascending[root]]);
            var distances = Vectors + (root * _padded);
            for (nint j = 0; j < _padded; j += T.Count)
            {
                var gap = T.Load(_poles + j) - own;
                var factor = T.Load(distances + j) / T.Select(T.Less(default, T.Abs(gap)), gap, T.Of(1));
                T.Store(T.Load(squares.Pointer + j) * factor, squares.Pointer + j);
            }
        }

        for (var j = 0; j < _count; j++)
        {
            _weights[j] = Math.CopySign(Math.Sqrt(Math.Abs(squares.Pointer[j])), _weights[j]);
        }
    }

    /// <summary>A root's eigenvector has the entries wⱼ/(dⱼ − λ), scaled to length 1.</summary>
    [MethodImpl(Compiled.AsKernel)]
    private void MakeVectors()
    {
        for (var root = 0; root < _count; root++)
        {
            var row = Vectors + (root * _padded);
            T squares = default;
            for (nint j = 0; j < _padded; j += T.Count)
            {
                var entry = T.Load(_weights + j) / T.Load(row + j);
                T.Store(entry, row + j);
                squares = T.MultiplyAdd(entry, entry, squares);
            }

            Rows.Scale(row, 1 / Math.Sqrt(T.Sum(squares)), row, _count);
        }
    }

    /// <param name="Magnitude">The sum of the terms' sizes, which bounds the rounding of <paramref name="Value"/>.</param>
    /// <param name="SlopeBelow">The part of f′ that comes from the poles below the point.</param>
    private readonly record struct Sums(double Value, double Magnitude, double SlopeBelow, double SlopeAbove);
}
