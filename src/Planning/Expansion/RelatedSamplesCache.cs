using SpdBench.Datasets.Leaks;
using SpdBench.Datasets.Stored;

namespace SpdBench.Planning.Expansion;

/// <summary>Searches each data set for copies and overlaps once, since the search reads all of it.</summary>
internal static class RelatedSamplesCache
{
    public static RelatedSamples Find(string cacheFolder, string hash, MappedDataset data, CancellationToken cancellation)
    {
        var path = Path.Combine(cacheFolder, "related", $"{hash}.{RelatedSamples.Version}");
        return Memo.Recall<RelatedSamples>(path)
            ?? Memo.Keep(path, RelatedSamples.Find(data.Samples, data.Info.Copies, cancellation));
    }
}
