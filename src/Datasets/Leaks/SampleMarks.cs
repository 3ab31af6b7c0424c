using System.IO.Hashing;
using System.Runtime.InteropServices;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Leaks;

/// <summary>Marks by which two data sets can be seen to share samples, in whatever order, precision and labelling.</summary>
internal static class SampleMarks
{
    private const int Count = 16;

    /// <summary>
    /// The smallest of the samples' hashes. Data sets that share a fair part of their samples nearly always share one.
    /// </summary>
    public static long[] Of(SampleSet samples)
    {
        var places = Sketches.Places(samples.Shape);
        long Mark(int row)
        {
            var sample = samples[row];
            var values = new float[places.Length];
            foreach (var (index, place) in places.Index())
            {
                values[index] = (float)sample[place];
            }

            // Short enough to be exact as a number in JSON.
            return (long)(XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values.AsSpan())) >> 12);
        }

        return [.. Enumerable.Range(0, samples.Count).Select(Mark).Distinct().Order().Take(Count)];
    }
}
