using System.Runtime.CompilerServices;
using SpdBench.Geometry.Kernels.Eigensolver;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Logarithm;

/// <summary>
/// The logarithm of a tridiagonal T, one to a lane: diagonal d, and e[i] joining i and i + 1. With c in the middle of
/// its spectrum, and the nodes t and weights w of <see cref="GaussLegendre"/>, log T = (ln c + Σ w/t) I − Σ (cw/t²) (T
/// + c(1 − t)/t · I)⁻¹.
/// Each inverse costs one product an entry.
/// </summary>
internal readonly unsafe struct TridiagonalLogarithm<T>(T* d, T* e, int n)
    where T : unmanaged, ILanes<T>
{
    private const int Group = GaussLegendre.Group;

    /// <summary>
    /// Bounds on each lane's eigenvalues, and a bit for each lane that is not positive definite or spreads too widely.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    public uint Bound(out T least, out T largest)
    {
        largest = default;
        T before = default;
        for (var i = 0; i < n; i++)
        {
            largest = T.Max(largest, d[i] + before + T.Abs(e[i]));
            before = T.Abs(e[i]);
        }

        least = largest / T.Of(GaussLegendre.WidestSpread);
        var declined = ~T.Bits(LiesAbove(least));
        var tooHigh = largest;
        for (var round = 0; round < 5; round++)
        {
            var middle = T.Sqrt(least * tooHigh);
            var holds = LiesAbove(middle);
            least = T.Select(holds, middle, least);
            tooHigh = T.Select(holds, tooHigh, middle);
        }

        return declined;
    }

    /// <summary>
    /// Writes the lower triangle of log(scale · T). A lane takes the nodes that it needs, and exact zeros for its neighbours'
    /// others.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    public void Write(T* triangle, T least, T largest, T scale, uint declined)
    {
        using var scratch = new Scratch(T.Count * Group * ((2 * n) + 2));
        T* shifts = (T*)scratch.Pointer, factors = shifts + Group, ratios = factors + Group, diagonals = ratios + (Group * n);
        new Span<T>(triangle, n * (n + 1) / 2).Clear();
        var centres = T.Sqrt(least * largest);
        var spreads = largest / least;
        T constants = default;
        for (var first = 0; ; first += Group)
        {
            new Span<T>(shifts, Group).Fill(T.Of(1));
            new Span<T>(factors, Group).Clear();
            var needed = false;
            for (var lane = 0; lane < T.Count; lane++)
            {
                var rule = (declined >> lane & 1) == 0 ? GaussLegendre.For(((double*)&spreads)[lane]) : [];
                var centre = ((double*)&centres)[lane];
                for (var k = 0; k < Group && first < rule.Length; k++)
                {
                    var (node, weight) = rule[first + k];
                    ((double*)(shifts + k))[lane] = centre * (1 - node) / node;
                    ((double*)(factors + k))[lane] = -centre * weight / (node * node);
                    ((double*)&constants)[lane] += weight / node;
                    needed = true;
                }
            }

            if (!needed)
            {
                break;
            }

            Factor(shifts, factors, ratios, diagonals);
            AddInverses(triangle, ratios, diagonals);
        }

        for (var lane = 0; lane < T.Count; lane++)
        {
            ((double*)&constants)[lane] += Math.Log(((double*)&centres)[lane]) + Math.Log(((double*)&scale)[lane]);
        }

        for (var i = 0; i < n; i++)
        {
            LaneReduction<T>.Row(triangle, i)[i] += constants;
        }
    }

    /// <summary>Drops a value long before it could become subnormal, which some processors multiply very slowly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Flushed(T value) => value & T.Less(T.Of(Eigensolvers.Negligible), T.Abs(value));

    /// <summary>A mask of the lanes where T − shift · I is positive definite: where all its pivots are positive.</summary>
    [MethodImpl(Compiled.AsKernel)]
    private T LiesAbove(T shift)
    {
        var pivot = d[0] - shift;
        var positive = T.Less(default, pivot);
        for (var i = 1; i < n; i++)
        {
            pivot = d[i] - shift - (e[i - 1] * e[i - 1] / pivot);
            positive &= T.Less(default, pivot);
        }

        return positive;
    }

    /// <summary>
    /// For G = factor · (T + shift · I)⁻¹ with pivots δ: the ratios rⱼ = −eⱼ/δⱼ, for which G[i, j] = rⱼ G[i, j + 1]
    /// below the diagonal, and the diagonal G[i, i] = factor/δᵢ + rᵢ² G[i + 1, i + 1]. The nodes of a group lie side by
    /// side.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    private void Factor(T* shifts, T* factors, T* ratios, T* diagonals)
    {
        for (nint i = 0; i < n; i++)
        {
            for (nint k = 0, at = i * Group; k < Group; k++, at++)
            {
                var pivot = i == 0 ? d[0] + shifts[k] : T.MultiplyAdd(e[i - 1], ratios[at - Group], d[i] + shifts[k]);
                var reciprocal = T.Of(1) / pivot;
                ratios[at] = -(e[i] * reciprocal);
                diagonals[at] = factors[k] * reciprocal;
            }
        }

        for (nint at = ((n - 1) * Group) - 1; at >= 0; at--)
        {
            diagonals[at] = T.MultiplyAdd(ratios[at] * ratios[at], diagonals[at + Group], diagonals[at]);
        }
    }

    [MethodImpl(Compiled.AsKernel)]
    private void AddInverses(T* triangle, T* ratios, T* diagonals)
    {
        for (nint i = 0; i < n; i++)
        {
            T* row = LaneReduction<T>.Row(triangle, i), own = diagonals + (i * Group);
            T g0 = own[0], g1 = own[1], g2 = own[2], g3 = own[3], g4 = own[4], g5 = own[5], g6 = own[6], g7 = own[7];
            for (var j = i; ; j--)
            {
                row[j] += g0 + g1 + (g2 + g3) + (g4 + g5 + (g6 + g7));
                if (j == 0)
                {
                    break;
                }

                var ratio = ratios + ((j - 1) * Group);
                g0 *= ratio[0];
                g1 *= ratio[1];
                g2 *= ratio[2];
                g3 *= ratio[3];
                g4 *= ratio[4];
                g5 *= ratio[5];
                g6 *= ratio[6];
                g7 *= ratio[7];
                if ((j & 15) == 0)
                {
                    g0 = Flushed(g0);
                    g1 = Flushed(g1);
                    g2 = Flushed(g2);
                    g3 = Flushed(g3);
                    g4 = Flushed(g4);
                    g5 = Flushed(g5);
                    g6 = Flushed(g6);
                    g7 = Flushed(g7);
                }
            }
        }
    }
}
