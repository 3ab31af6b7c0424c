namespace SpdBench.Datasets.Samples;

/// <summary>Where samples' values lie: in an array, or in a mapped file.</summary>
public interface ISampleStore
{
    ReadOnlySpan<double> this[int row] { get; }
}

/// <summary>An immutable set of samples of one shape. Subsets are views.</summary>
public sealed class SampleSet
{
    private readonly ISampleStore _store;
    private readonly int[]? _rows;

    public SampleSet(DataShape shape, double[] values, SampleLabels labels)
        : this(shape, new ArrayStore(values, shape.Size), labels)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.LongLength, (long)labels.Count * shape.Size);
    }

    public SampleSet(DataShape shape, ISampleStore store, SampleLabels labels)
        : this(shape, store, labels, null)
    {
    }

    private SampleSet(DataShape shape, ISampleStore store, SampleLabels labels, int[]? rows)
    {
        Shape = shape;
        _store = store;
        Labels = labels;
        _rows = rows;
    }

    public DataShape Shape { get; }

    public SampleLabels Labels { get; }

    public int Count => Labels.Count;

    public ReadOnlySpan<double> this[int index] => _store[_rows is null ? index : _rows[index]];

    public SampleSet Select(IReadOnlyList<int> rows) =>
        new(Shape, _store, Labels.Select(rows), [.. rows.Select(row => _rows is null ? row : _rows[row])]);

    /// <summary>The same samples, described by new values.</summary>
    public SampleSet WithValues(DataShape shape, double[] values) => new(shape, values, Labels);

    public SampleSet WithLabels(SampleLabels labels)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(labels.Count, Count);
        return new(Shape, _store, labels, _rows);
    }

    /// <summary>A copy of all values, sample after sample.</summary>
    public double[] ToArray()
    {
        var size = Shape.Size;
        var values = GC.AllocateUninitializedArray<double>(checked(Count * size));
        for (var index = 0; index < Count; index++)
        {
            this[index].CopyTo(values.AsSpan(index * size));
        }

        return values;
    }

    private sealed class ArrayStore(double[] values, int size) : ISampleStore
    {
        public ReadOnlySpan<double> this[int row] => values.AsSpan(row * size, size);
    }
}
