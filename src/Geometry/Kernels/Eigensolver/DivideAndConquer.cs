using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Eigensolver;

/// <summary>
/// Cuppen's method for a tridiagonal matrix: diagonal d, and e[i] joining i and i + 1, entries near 1 at most. It is cut in two
/// by taking out ρwwᵀ, and the halves' decompositions are joined through a <see cref="SecularEquation{T}"/>.
/// </summary>
/// <param name="z">Zeros, which become the eigenvectors, as rows. The eigenvalues replace d, in no order.</param>
internal readonly unsafe struct DivideAndConquer<T>(double* d, double* e, double* z, int stride)
    where T : unmanaged, ILanes<T>
{
    private const int LargestForQl = 16;

    /// <summary>Which half of a block's columns an eigenvector of one of its halves fills.</summary>
    private const int Left = 1, Right = 2, Both = Left | Right;

    /// <summary>The places of some values, from the least to the greatest.</summary>
    public static int* Ascending(double* values, int n, int* order, double* spare)
    {
        for (var i = 0; i < n; i++)
        {
            order[i] = i;
            spare[i] = values[i];
        }

        new Span<double>(spare, n).Sort(new Span<int>(order, n));
        return order;
    }

    /// <summary>Decomposes the block of n rows from <paramref name="first"/>. False if an iteration did not converge.</summary>
    public bool TrySolve(int first, int n)
    {
        if (n <= LargestForQl)
        {
            return TrySolveByQl(first, n);
        }

        var half = n / 2;
        Cut(first + half);
        return TrySolve(first, half) && TrySolve(first + half, n - half) && TryJoin(first, n, half);
    }

    /// <summary>Parts a row from the one before it.</summary>
    public void Cut(int row)
    {
        d[row - 1] -= Math.Abs(e[row - 1]);
        d[row] -= Math.Abs(e[row - 1]);
    }

    /// <summary>
    /// In the halves' eigenvectors, the block is diag(d) + ρwwᵀ, with a unit w from the columns next to the cut.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    public bool TryJoin(int first, int n, int half)
    {
        var joint = e[first + half - 1];
        using var scratch = new Scratch(4 * n);
        var order = (int*)(scratch.Pointer + n);
        var block = new Block(n, d + first, z + (first * stride) + first, stride, scratch.Pointer, order + n);
        for (var i = 0; i < n; i++)
        {
            block.Sides[i] = i < half ? Left : Right;
            block.Weights[i] = Math.Sqrt(0.5) * (i < half
                ? block.Row(i)[half - 1]
                : Math.CopySign(1, joint) * block.Row(i)[half]);
        }

        var rho = 2 * Math.Abs(joint);
        Deflate(block, Ascending(block.Values, n, order, scratch.Pointer + (3 * n)), rho);
        return TryMix(block, order, half, rho, rows: order + (2 * n), poleOf: order + (3 * n));
    }

    /// <summary>
    /// Finds the rows that the joint leaves as they are: those with a negligible weight, and one of each two whose
    /// eigenvalues are so close that a rotation can put all their weight on the other. Their weights become 0.
    /// </summary>
    [MethodImpl(Compiled.AsKernel)]
    private static void Deflate(Block block, int* order, double rho)
    {
        double* values = block.Values, weights = block.Weights;
        var largest = Math.Max(rho, Math.Max(Math.Abs(values[order[0]]), Math.Abs(values[order[block.Size - 1]])));
        var tolerance = Math.Max(2 * Eigensolvers.Epsilon * largest, Eigensolvers.Negligible);
        var previous = -1;
        foreach (var row in new Span<int>(order, block.Size))
        {
            if (rho * Math.Abs(weights[row]) <= tolerance)
            {
                weights[row] = 0;
                continue;
            }

            if (previous >= 0)
            {
                var length = Math.Sqrt((weights[row] * weights[row]) + (weights[previous] * weights[previous]));
                var cosine = weights[row] / length;
                var sine = -weights[previous] / length;
                var gap = values[row] - values[previous];
                if (Math.Abs(gap * cosine * sine) <= tolerance)
                {
                    block.Rotate(previous, row, cosine, sine);
                    values[previous] += gap * sine * sine;
                    values[row] -= gap * sine * sine;
                    weights[previous] = 0;
                    weights[row] = length;
                }
            }

            previous = row;
        }
    }

    /// <summary>Every lane holds the same matrix, so each rotation is ready to apply along a row.</summary>
    [MethodImpl(Compiled.AsKernel)]
    private bool TrySolveByQl(int first, int n)
    {
        var columns = (n + T.Count - 1) / T.Count;
        using var scratch = new Scratch(T.Count * ((2 * n) + columns + Rotations<T>.Size(n, columns)));
        T* diagonal = (T*)scratch.Pointer, joints = diagonal + n, row = joints + n;
        var rotations = new Rotations<T>(row + columns, n, columns);
        for (var i = 0; i < n; i++)
        {
            diagonal[i] = T.Of(d[first + i]);
            joints[i] = T.Of(i < n - 1 ? e[first + i] : 0);
            new Span<T>(row, columns).Clear();
            ((double*)row)[i] = 1;
            rotations.Write(i, row, step: 1);
        }

        var converged = new TridiagonalQl<T>(diagonal, joints, n).Diagonalize(&rotations) == 0;
        for (var i = 0; i < n; i++)
        {
            d[first + i] = *(double*)(diagonal + i);
            rotations.Read(i, row);
            new Span<double>(row, n).CopyTo(new(z + ((first + i) * stride) + first, n));
        }

        return converged;
    }

    /// <summary>
    /// Replaces the rows that still have a weight by the eigenvectors. Half of the products are with zeros, and are left out.
    /// </summary>
    /// <param name="rows">Room for the row of each pole.</param>
    /// <param name="poleOf">Room for the pole of each row.</param>
    [MethodImpl(Compiled.AsKernel)]
    private static bool TryMix(Block block, int* order, int half, double rho, int* rows, int* poleOf)
    {
        var n = block.Size;
        var leftOnly = block.List(Left, rows);
        var withLeft = leftOnly + block.List(Both, rows + leftOnly);
        var count = withLeft + block.List(Right, rows + withLeft);
        var padded = (count + T.Count - 1) / T.Count * T.Count;
        using Scratch equation = new(SecularEquation<T>.Size(count, padded)), copies = new(count * n);
        var secular = new SecularEquation<T>(equation.Pointer, count, padded, rho);
        var old = copies.Pointer;
        for (var pole = 0; pole < count; pole++)
        {
            poleOf[rows[pole]] = pole;
            secular.SetPole(pole, block.Values[rows[pole]], block.Weights[rows[pole]]);
            new Span<double>(block.Row(rows[pole]), n).CopyTo(new(old + (pole * n), n));
        }

        // The order of the rows becomes that of the poles.
        for (int i = 0, next = 0; i < n; i++)
        {
            if (block.Weights[order[i]] != 0)
            {
                order[next++] = poleOf[order[i]];
            }
        }

        if (!secular.TrySolve(order))
        {
            return false;
        }

        block.Vacate(count);
        new Span<double>(secular.Roots, count).CopyTo(new(block.Values, count));
        new Product(secular.Vectors, padded, 1, old, n, block.Row(0), block.Stride).Run(count, withLeft, half);
        new Product(secular.Vectors + leftOnly, padded, 1, old + (leftOnly * n) + half, n, block.Row(0) + half, block.Stride)
            .Run(count, count - leftOnly, n - half);
        return true;
    }

    /// <summary>The eigenvalues and eigenvectors of a block's two halves, with each one's weight in the joint.</summary>
    private readonly struct Block(int size, double* values, double* vectors, int stride, double* weights, int* sides)
    {
        public int Size => size;

        public int Stride => stride;

        public double* Values => values;

        public double* Weights => weights;

        public int* Sides => sides;

        public double* Row(int index) => vectors + (index * stride);

        public void Rotate(int first, int second, double cosine, double sine)
        {
            double* x = Row(first), y = Row(second);
            for (var j = 0; j < size; j++)
            {
                var turned = (cosine * x[j]) + (sine * y[j]);
                y[j] = (cosine * y[j]) - (sine * x[j]);
                x[j] = turned;
            }

            sides[second] |= sides[first];
        }

        /// <summary>
        /// Frees as many leading rows as have a weight: one without a weight moves over a later one that has.
        /// </summary>
        public void Vacate(int count)
        {
            var later = count;
            for (var row = 0; row < count; row++)
            {
                if (weights[row] != 0)
                {
                    continue;
                }

                while (weights[later] == 0)
                {
                    later++;
                }

                values[later] = values[row];
                new Span<double>(Row(row), size).CopyTo(new(Row(later), size));
                later++;
            }
        }

        /// <summary>Writes the rows of one side that have a weight, and gives their number.</summary>
        public int List(int side, int* rows)
        {
            var count = 0;
            for (var i = 0; i < size; i++)
            {
                if (weights[i] != 0 && sides[i] == side)
                {
                    rows[count++] = i;
                }
            }

            return count;
        }
    }
}
