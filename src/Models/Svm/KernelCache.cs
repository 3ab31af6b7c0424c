using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Svm;

/// <summary>
/// Rows of the training kernel, within a budget of memory: all at once if they fit, else the most recently used.
/// </summary>
internal sealed class KernelCache
{
    private readonly VectorKernel _kernel;
    private readonly DenseMatrix _samples;
    private readonly double[] _squares;
    private readonly DenseMatrix? _whole;
    private readonly int _capacity;
    private readonly LinkedList<(int Sample, double[] Values)> _recent = [];
    private readonly Dictionary<int, LinkedListNode<(int Sample, double[] Values)>> _held = [];

    public KernelCache(VectorKernel kernel, DenseMatrix samples, double megabytes)
    {
        _kernel = kernel;
        _samples = samples;
        _squares = VectorKernel.Squares(samples);

        // The solver holds two rows at a time.
        _capacity = (int)Math.Max(2, Math.Min(samples.Rows, megabytes * (1 << 20) / sizeof(double) / samples.Rows));
        if (_capacity >= samples.Rows)
        {
            _whole = kernel.Between(samples, samples);
            Geometry.Matrix.AddToDiagonal(_whole.Values, samples.Rows, kernel.Jitter);
        }

        Diagonal = Array.ConvertAll(_squares, square =>
        {
            kernel.Finish(new Span<double>(ref square), square, [square]);
            return square + kernel.Jitter;
        });
    }

    public double[] Diagonal { get; }

    public ReadOnlySpan<double> Row(int sample)
    {
        if (_whole is not null)
        {
            return _whole.Row(sample);
        }

        if (_held.TryGetValue(sample, out var node))
        {
            _recent.Remove(node);
        }
        else
        {
            if (_held.Count == _capacity)
            {
                _held.Remove(_recent.Last!.Value.Sample);
                _recent.RemoveLast();
            }

            var values = _samples.Times(_samples.Row(sample));
            _kernel.Finish(values, _squares[sample], _squares);
            values[sample] = Diagonal[sample];
            node = _held[sample] = new((sample, values));
        }

        _recent.AddFirst(node);
        return node.Value.Values;
    }
}
