using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Eigensolver;

/// <summary>
/// Implicit QL with Wilkinson's shift, one tridiagonal matrix to a lane: diagonal d, and e[i] joining i and i + 1,
/// entries near 1 at most.
/// Every lane works on its own topmost unreduced block and is masked elsewhere, so none waits for another's eigenvalue
/// or feels its neighbours.
/// </summary>
internal unsafe struct TridiagonalQl<T>(T* d, T* e, int n)
    where T : unmanaged, ILanes<T>
{
    private const double LeastCosine = 1e-17;
    private const double LeastScale = 1e-60;
    private const int MaxSweepsPerValue = 30;

    /// <summary>Each lane's block, and the first entry of its shifted sweep.</summary>
    private T _top, _bottom, _start;

    /// <summary>The rows that any lane's block covers.</summary>
    private int _first, _last;

    /// <summary>
    /// Leaves the eigenvalues in d, unsorted, and rotates the rows of <paramref name="rotations"/> unless it is null.
    /// </summary>
    /// <returns>A bit for each lane that did not converge.</returns>
    [MethodImpl(Compiled.AsKernel)]
    public uint Diagonalize(Rotations<T>* rotations)
    {
        for (var sweeps = 0; sweeps < MaxSweepsPerValue * n && FindBlocks(); sweeps += 2)
        {
            if (rotations is null)
            {
                Sweep(null, null);
                continue;
            }

            var first = _first;
            var last = _last;
            var least = Sweep(rotations->Record(0), rotations->Scales);
            if (FindBlocks())
            {
                least = T.Min(least, Sweep(rotations->Record(1), rotations->Scales));
            }

            rotations->Close(first, last, _first, _last);
            if (T.Bits(T.Less(least, T.Of(LeastScale))) != 0)
            {
                rotations->Rescale(LeastScale);
            }
        }

        if (rotations is not null)
        {
            rotations->Apply();
        }

        return T.Bits(T.Less(_top, _bottom));
    }

    /// <summary>Zeroes what has converged, and chooses each lane's block and shift. False when nothing is left.</summary>
    [MethodImpl(Compiled.AsKernel)]
    private bool FindBlocks()
    {
        T one = T.Of(1), index = T.Of(n - 1), below = d[n - 1], runEnd = index, runEntry = below;
        T top = T.Of(n), bottom = default, bottomEntry = default, d0 = default, d1 = default, e0 = one;
        T relative = T.Of(Eigensolvers.Epsilon * Eigensolvers.Epsilon), absolute = T.Of(
            Eigensolvers.Negligible * Eigensolvers.Negligible);
        for (nint i = n - 2, first = _first; i >= first; i--)
        {
            index -= one;
            T entry = d[i], joint = e[i];
            var live = T.Less(T.MultiplyAdd(T.Abs(entry * below), relative, absolute), joint * joint);
            e[i] = joint & live;
            top = T.Select(live, index, top);
            bottom = T.Select(live, runEnd, bottom);
            bottomEntry = T.Select(live, runEntry, bottomEntry);
            d0 = T.Select(live, entry, d0);
            d1 = T.Select(live, below, d1);
            e0 = T.Select(live, joint, e0);
            runEnd = T.Select(live, runEnd, index);
            runEntry = T.Select(live, runEntry, entry);
            below = entry;
        }

        T half = (d1 - d0) * T.Of(0.5), square = e0 * e0;
        _start = bottomEntry - d0 + (square / (half + Eigensolvers.WithSignOf(T.Sqrt(T.MultiplyAdd(half, half, square)), half)));
        _top = top;
        _bottom = bottom;
        _first = (int)T.Least(top);
        _last = (int)-T.Least(-bottom);
        return _first < _last;
    }

    /// <summary>Chases a bulge from the bottom of each block to its top. Returns the least scale that it gave a row.</summary>
    [MethodImpl(Compiled.AsKernel)]
    private readonly T Sweep(T* record, T* scales)
    {
        T* diagonal = d, joints = e;
        T one = T.Of(1), index = T.Of(_last), top = _top - one, bottom = _bottom, wasActive = default;
        T g = _start, sine = one, cosine = one, below = diagonal[_last], pending = joints[_last];
        T least = one, lowerScale = record is null ? one : scales[_last];
        for (nint i = _last - 1, first = _first; i >= first; i--)
        {
            index -= one;
            T active = T.Less(top, index) & T.Less(index, bottom), entry = diagonal[i], joint = joints[i];
            T f = sine * joint, b = cosine * joint, square = T.MultiplyAdd(f, f, g * g);
            T radius = T.Sqrt(square), inverse = one / square;
            T turn = T.MultiplyAdd(g, b + b, (entry - below) * f) * inverse, moved = (f * turn) & active;
            sine = T.Select(active, f * inverse * radius, one);
            cosine = T.Select(active, g * inverse * radius, one);
            g = T.Select(active, T.MultiplyAdd(g, turn, -b), g);
            diagonal[i + 1] = below + moved;
            joints[i + 1] = T.Select(active & wasActive, radius, pending);
            below = entry - moved;
            pending = T.Select(active, g, joint);
            wasActive = active;
            if (record is not null)
            {
                // The cosine goes into the rows' scales, and the tangent into the record.
                T shrink = T.Select(T.Less(T.Abs(cosine), T.Of(LeastCosine)), T.Of(LeastCosine), cosine), upperScale = scales[i];
                T finished = shrink * lowerScale, tangent = (sine / (finished * upperScale)) & active;
                record[i * Rotations<T>.SlabStride] = tangent * upperScale * upperScale;
                record[(i * Rotations<T>.SlabStride) + 1] = -(tangent * lowerScale * lowerScale);
                scales[i + 1] = finished;
                least = T.Min(least, T.Abs(finished));
                lowerScale = shrink * upperScale;
            }
        }

        diagonal[_first] = below;
        joints[_first] = pending;
        if (record is not null)
        {
            scales[_first] = lowerScale;
        }

        return T.Min(least, T.Abs(lowerScale));
    }
}
