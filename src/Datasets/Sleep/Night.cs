namespace SpdBench.Datasets.Sleep;

/// <summary>A recording with its hypnogram.</summary>
/// <param name="Signals">One array a signal, all of one length.</param>
/// <param name="Epochs">The epochs to keep, in order. What lies between them is cut out.</param>
internal sealed record Night(double[][] Signals, double SamplingRate, IReadOnlyList<ScoredEpoch> Epochs);

/// <param name="Start">Its first sample.</param>
internal readonly record struct ScoredEpoch(int Start, string Stage);
