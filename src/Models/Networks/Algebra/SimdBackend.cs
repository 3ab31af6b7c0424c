using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Networks.Algebra;

/// <summary>The tuned path: Geometry's kernels on aligned native memory, which each step takes over from the last. It never loads libtorch.</summary>
internal sealed class SimdBackend : Backend
{
    private readonly List<SimdBatch> _kept = [];
    private readonly List<SimdBatch> _rented = [];
    private readonly List<SimdBatch> _free = [];
    private int _largestCount;

    public override Batch Upload(ReadOnlySpan<double> values, int count, int rows, int columns)
    {
        var batch = Rent(count, rows, columns);
        values.CopyTo(batch.All);
        return batch;
    }

    public override Batch Samples(SampleSet samples, ReadOnlyMemory<int> rows) => Rent(0, 0, 0).View(samples, rows);

    public override Batch Keep(int rows, int columns, ReadOnlySpan<double> values = default)
    {
        var batch = new SimdBatch(this, rows * columns).Shape(1, rows, columns);
        _kept.Add(batch);
        values.CopyTo(batch.All);
        return batch;
    }

    public override void EndStep()
    {
        while (_rented.Count > 0)
        {
            Return(_rented[^1]);
        }
    }

    public override void Dispose()
    {
        EndStep();
        _free.Concat(_kept).ToList().ForEach(batch => batch.Free());
        _free.Clear();
        _kept.Clear();
    }

    /// <summary>The most recently returned buffer of this size: the likeliest to be in cache.</summary>
    public SimdBatch Rent(int count, int rows, int columns)
    {
        // A short last batch takes the full batches' buffers.
        _largestCount = Math.Max(_largestCount, count);
        var (length, index) = (checked((count > 1 ? _largestCount : count) * rows * columns), _free.Count - 1);
        while (index >= 0 && _free[index].Capacity != length)
        {
            index--;
        }

        var batch = index < 0 ? new SimdBatch(this, length) : _free[index];
        if (index >= 0)
        {
            _free.RemoveAt(index);
        }

        _rented.Add(batch);
        return batch.Shape(count, rows, columns);
    }

    public void Return(SimdBatch batch)
    {
        for (var index = _rented.Count - 1; index >= 0; index--)
        {
            if (ReferenceEquals(_rented[index], batch))
            {
                _rented.RemoveAt(index);
                _free.Add(batch);
                return;
            }
        }
    }
}
