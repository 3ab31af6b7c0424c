using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Networks.Algebra;

/// <summary>Where batches live and who computes on them. The network is written once, against this and <see cref="Batch"/>.</summary>
internal abstract class Backend : IDisposable
{
    /// <summary>A batch that lasts until the end of the step.</summary>
    public abstract Batch Upload(ReadOnlySpan<double> values, int count, int rows, int columns);

    /// <summary>Some samples, to be read until the end of the step.</summary>
    public abstract Batch Samples(SampleSet samples, ReadOnlyMemory<int> rows);

    /// <summary>One matrix that lasts as long as the backend: these values, or zeros if there are none.</summary>
    public abstract Batch Keep(int rows, int columns, ReadOnlySpan<double> values = default);

    /// <summary>Releases every batch but the kept ones.</summary>
    public abstract void EndStep();

    public abstract void Dispose();

    /// <summary>A kept matrix with the given entry at each row and column.</summary>
    public Batch Keep(int rows, int columns, Func<int, int, double> entry) =>
        Keep(rows, columns, [.. Enumerable.Range(0, rows * columns).Select(at => entry(at / columns, at % columns))]);

    public Batch KeepIdentity(int rows, int columns) => Keep(rows, columns, (i, j) => i == j ? 1 : 0);
}
