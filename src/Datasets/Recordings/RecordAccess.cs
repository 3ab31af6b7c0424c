namespace SpdBench.Datasets.Recordings;

/// <summary>Fills the start of each array with one channel's values in some consecutive records.</summary>
internal delegate void RecordReader(int[] channels, int first, int count, double[][] into);

/// <summary>Reads a part of a recording that is stored as equal records, so that a long one need not be held whole.</summary>
/// <param name="Samples">Each channel's samples in one record.</param>
internal sealed record RecordAccess(int Count, IReadOnlyList<int> Samples, RecordReader Read);
