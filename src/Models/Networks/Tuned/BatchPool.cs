using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>The aligned native memory of the tuned path, which each step takes over from the last.</summary>
internal sealed class BatchPool(Cores cores = default) : IDisposable
{
    private readonly List<Batch> _kept = [];
    private readonly List<Batch> _rented = [];
    private readonly List<Batch> _free = [];
    private int _largestCount;

    public Cores Cores => cores;

    /// <summary>A batch that lasts until the end of the step.</summary>
    public Batch Copy(ReadOnlySpan<double> values, int count, int rows, int columns)
    {
        var batch = Rent(count, rows, columns);
        values.CopyTo(batch.All);
        return batch;
    }

    /// <summary>Some samples where they lie, to be read until the end of the step.</summary>
    public Batch Samples(SampleSet samples, ReadOnlyMemory<int> rows) => Rent(0, 0, 0).View(samples, rows);

    /// <summary>One matrix that lasts as long as the pool: these values, or zeros if there are none.</summary>
    public Batch Keep(int rows, int columns, ReadOnlySpan<double> values = default)
    {
        var batch = new Batch(this, rows * columns).Shape(1, rows, columns);
        _kept.Add(batch);
        values.CopyTo(batch.All);
        return batch;
    }

    /// <summary>A kept matrix with the given entry at each row and column.</summary>
    public Batch Keep(int rows, int columns, Func<int, int, double> entry) =>
        Keep(rows, columns, [.. Enumerable.Range(0, rows * columns).Select(at => entry(at / columns, at % columns))]);

    public Batch KeepIdentity(int rows, int columns) => Keep(rows, columns, (i, j) => i == j ? 1 : 0);

    /// <summary>Releases every batch but the kept ones.</summary>
    public void EndStep()
    {
        while (_rented.Count > 0)
        {
            Return(_rented[^1]);
        }
    }

    public void Dispose()
    {
        EndStep();
        _free.Concat(_kept).ToList().ForEach(batch => batch.Free());
        _free.Clear();
        _kept.Clear();
    }

    /// <summary>The most recently returned buffer of this size: the likeliest to be in cache.</summary>
    public Batch Rent(int count, int rows, int columns)
    {
        // A short last batch takes the full batches' buffers.
        _largestCount = Math.Max(_largestCount, count);
        var length = checked((count > 1 ? _largestCount : count) * rows * columns);
        var index = _free.Count - 1;
        while (index >= 0 && _free[index].Capacity != length)
        {
            index--;
        }

        var batch = index < 0 ? new Batch(this, length) : _free[index];
        if (index >= 0)
        {
            _free.RemoveAt(index);
        }

        _rented.Add(batch);
        return batch.Shape(count, rows, columns);
    }

    public void Return(Batch batch)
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
