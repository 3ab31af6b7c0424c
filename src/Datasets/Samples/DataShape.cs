namespace SpdBench.Datasets.Samples;

/// <summary>What one sample is. Values are row-major, with the dimensions given here.</summary>
public enum DataKind
{
    /// <summary>[channels, times].</summary>
    Signals,

    /// <summary>[n, n], symmetric positive definite.</summary>
    Matrices,

    /// <summary>[frequencies, n, n].</summary>
    MatricesPerFrequency,

    /// <summary>[features].</summary>
    Vectors,

    /// <summary>
    /// One scored epoch of a night, as covariances of its segments in several bands. A recording's epochs are
    /// consecutive rows.
    /// </summary>
    SleepEpochs,

    /// <summary>[channels, times] of the longest. A shorter signal's rows end in padding: see <see cref="Padding"/>.</summary>
    UnequalSignals,
}

public enum TaskKind
{
    Classification,
    Regression,
}

/// <summary>All that can be said of samples without their values: enough to check a pipeline before it is queued.</summary>
public sealed record DataShape(DataKind Kind, IReadOnlyList<int> Dims)
{
    /// <summary>In Hz, for signals.</summary>
    public double? SamplingRate { get; init; }

    /// <summary>The time of a signal's first sample, in seconds from its event.</summary>
    public double StartTime { get; init; }

    /// <summary>The names of the rows of a signal or matrix, where they are known.</summary>
    public IReadOnlyList<string>? Channels { get; init; }

    /// <summary>Values in one sample.</summary>
    public int Size => Dims.Aggregate(1, (product, length) => checked(product * length));

    public static DataShape Signals(
        int channels,
        int times,
        double? samplingRate = null) => new(DataKind.Signals, [channels, times]) { SamplingRate = samplingRate };

    public static DataShape Matrices(int n) => new(DataKind.Matrices, [n, n]);

    public static DataShape Vectors(int features) => new(DataKind.Vectors, [features]);
}
