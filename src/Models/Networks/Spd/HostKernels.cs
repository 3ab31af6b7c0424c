using System.Buffers;
using SpdBench.Geometry;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Torch;
using static TorchSharp.torch;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace SpdBench.Models.Networks.Spd;

/// <summary>Geometry's kernels, on the memory of CPU tensors. A contiguous tensor is not copied.</summary>
internal sealed class HostKernels : SpdKernels
{
    public override (Tensor Values, Tensor Vectors) Decompose(Tensor x)
    {
        var matrices = new Items(x, 2);
        var values = new Items(empty(x.shape[..^1], x.dtype), 1);
        var vectors = new Items(empty(x.shape, x.dtype), 2);
        var n = matrices.Rows;
        if (x.dim() == 2)
        {
            Eigen.Decompose(matrices[0], n, values[0], vectors[0]);
        }
        else
        {
            Share(
                matrices, (first, end) => Eigen.DecomposeBatch(matrices[first..end], n, values[first..end], vectors[first..end]));
        }

        return (values.Tensor, vectors.Tensor);
    }

    public override Tensor Compose(Tensor values, Tensor vectors)
    {
        var diagonals = new Items(values, 1);
        var rows = new Items(vectors, 2);
        var results = new Items(empty(vectors.shape, vectors.dtype), 2);
        Share(rows, (first, end) => Eigen.Compose(diagonals[first..end], rows[first..end], rows.Rows, results[first..end]));
        return results.Tensor;
    }

    public override (Tensor Gradient, Tensor Diagonal) SpectralGradient(Tensor cotangent, Tensor vectors, SpectralTables tables)
    {
        var cotangents = new Items(cotangent, 2);
        var rows = new Items(vectors, 2);
        Items[] table = [new(tables.Eigenvalues, 1), new(tables.Values, 1), new(tables.Slopes, 1), new(tables.Gaps, 1)];
        var gradients = new Items(empty(vectors.shape, vectors.dtype), 2);
        var diagonals = new Items(empty(tables.Values.shape, vectors.dtype), 1);
        var n = rows.Rows;
        Share(rows, (first, end) =>
        {
            using var memory = MemoryPool<double>.Shared.Rent(n * n);
            var columns = memory.Memory.Span[..(n * n)];
            for (var k = first; k < end; k++)
            {
                var g = gradients[k];
                Symmetrize(cotangents[k], g, n);
                Matrix.Transpose(rows[k], columns, n, n);
                Matrix.Congruence(columns, g, g, n, n);
                for (var i = 0; i < n; i++)
                {
                    diagonals[k][i] = g[i * (n + 1)];
                }

                Spectral.Weigh(table[0][k], table[1][k], table[2][k], table[3][k], g);
                Matrix.Congruence(rows[k], g, g, n, n);
            }
        });
        return (gradients.Tensor, diagonals.Tensor);
    }

    public override (Tensor Lower, Tensor Inverse) Factor(Tensor x)
    {
        var matrices = new Items(x, 2);
        var lowers = new Items(empty(x.shape, x.dtype), 2);
        var inverses = new Items(empty(x.shape, x.dtype), 2);
        Share(matrices, (first, end) =>
            Cholesky.TryFactorBatch(matrices[first..end], matrices.Rows, lowers[first..end], inverses[first..end]));
        return (lowers.Tensor, inverses.Tensor);
    }

    public override Tensor FactorGradient(Tensor cotangent, Tensor lower, Tensor inverse)
    {
        var cotangents = new Items(cotangent, 2);
        var lowers = new Items(lower, 2);
        var inverses = new Items(inverse, 2);
        var gradients = new Items(empty(lower.shape, lower.dtype), 2);
        var n = lowers.Rows;
        Share(lowers, (first, end) =>
        {
            for (var k = first; k < end; k++)
            {
                Matrix.SymmetricProduct(lowers[k], cotangents[k], gradients[k], n, n, 0.5);
                Matrix.Congruence(inverses[k], gradients[k], gradients[k], n, n);
            }
        });
        return gradients.Tensor;
    }

    /// <summary>A gets 2 sym(cotangent) A.</summary>
    public override Tensor Gram(Tensor a)
    {
        var factors = new Items(a, 2);
        var n = factors.Rows;
        var results = new Items(empty([.. a.shape[..^1], n], a.dtype), 2);
        Share(factors, (first, end) =>
        {
            for (var k = first; k < end; k++)
            {
                Matrix.Gram(factors[k], results[k], n, factors.Columns);
            }
        });
        return CustomGradient.Attach(results.Tensor, [a], [factors.Tensor], (cotangent, saved) =>
        {
            var symmetric = Symmetrize(new Items(cotangent, 2));
            var kept = new Items(saved[0], 2);
            var gradients = new Items(empty(saved[0].shape, saved[0].dtype), 2);
            for (var k = 0; k < kept.Count; k++)
            {
                Matrix.Multiply(symmetric[k], kept[k], gradients[k], n, n, kept.Columns, 2);
            }

            return [gradients.Tensor];
        });
    }

    /// <summary>With G = sym(cotangent), X gets WGWᵀ, and W gets 2 Σ (XW) G. The forward pass keeps XW for that.</summary>
    public override Tensor Congruence(Tensor x, Tensor w)
    {
        if (w.dim() > 2)
        {
            return base.Congruence(x, w);
        }

        var matrices = new Items(x, 2);
        var frame = new Items(w, 2);
        var n = frame.Rows;
        var m = frame.Columns;
        var rights = new Items(empty([.. x.shape[..^1], m], x.dtype), 2);
        var results = new Items(empty([.. x.shape[..^2], m, m], x.dtype), 2);
        Share(matrices, (first, end) =>
        {
            for (var k = first; k < end; k++)
            {
                Matrix.Multiply(matrices[k], frame[0], rights[k], n, n, m);
                Matrix.SymmetricProduct(frame[0], rights[k], results[k], n, m);
            }
        });

        var toMatrices = x.requires_grad;
        var toFrame = w.requires_grad;
        return CustomGradient.Attach(results.Tensor, [x, w], [rights.Tensor, frame.Tensor], (cotangent, saved) =>
        {
            var symmetric = Symmetrize(new Items(cotangent, 2));
            return
            [
                toMatrices ? Congruence(symmetric.Tensor, saved[1].mT) : null,
                toFrame ? FrameGradient(saved[0], symmetric) : null,
            ];
        });
    }

    private static Tensor FrameGradient(Tensor right, Items cotangents)
    {
        var rights = new Items(right, 2);
        var gradient = new Items(zeros(rights.Rows, rights.Columns, right.dtype), 2);
        for (var k = 0; k < rights.Count; k++)
        {
            Matrix.Multiply(
                rights[k], cotangents[k], gradient[0], rights.Rows, rights.Columns, rights.Columns, 2, accumulate: true);
        }

        return gradient.Tensor;
    }

    private static Items Symmetrize(Items matrices)
    {
        var results = new Items(empty(matrices.Tensor.shape, ScalarType.Float64), 2);
        for (var k = 0; k < matrices.Count; k++)
        {
            Symmetrize(matrices[k], results[k], matrices.Rows);
        }

        return results;
    }

    private static void Symmetrize(ReadOnlySpan<double> matrix, Span<double> result, int n)
    {
        Matrix.Transpose(matrix, result, n, n);
        TensorPrimitives.AddMultiply(matrix, result, 0.5, result);
    }

    private static void Share(Items matrices, Action<int, int> work) =>
        new Cores(get_num_threads()).For(matrices.Count, matrices.Rows, work, static (work, first, end) => work(first, end));

    /// <summary>
    /// A tensor of doubles as vectors or matrices that lie back to back. Any thread may use it while the tensor lives.
    /// </summary>
    private sealed unsafe class Items
    {
        private readonly double* _start;

        /// <param name="rank">1 for vectors, 2 for matrices.</param>
        public Items(Tensor tensor, int rank)
        {
            if (tensor.dtype != ScalarType.Float64)
            {
                throw new ArgumentException($"SPD operations take doubles, not {tensor.dtype}.", nameof(tensor));
            }

            Tensor = tensor.requires_grad || !tensor.is_contiguous() ? tensor.detach().contiguous() : tensor;
            var shape = tensor.shape;
            Rows = rank == 2 ? (int)shape[^2] : 1;
            Columns = (int)shape[^1];
            var values = ComputeDevice.Doubles(Tensor);
            Count = values.Length / (Rows * Columns);
            fixed (double* start = values)
            {
                _start = start;
            }
        }

        public Tensor Tensor { get; }

        public int Count { get; }

        public int Rows { get; }

        public int Columns { get; }

        public Span<double> this[int index] => this[index..(index + 1)];

        public Span<double> this[Range items]
        {
            get
            {
                var (first, count) = items.GetOffsetAndLength(Count);
                return new(_start + (first * Rows * Columns), count * Rows * Columns);
            }
        }
    }
}
