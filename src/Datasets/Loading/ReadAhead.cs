using System.Runtime.ExceptionServices;

namespace SpdBench.Datasets.Loading;

/// <summary>Reads files on all cores, and hands the results over in order, so that nothing depends on which was faster.</summary>
internal static class ReadAhead
{
    /// <summary>Small files go to a thread together.</summary>
    private const long BatchBytes = 1 << 20;
    private const int MaxBatchFiles = 32;

    /// <summary>A file takes several times its size once it is decoded and filtered.</summary>
    private static readonly long MaxPendingBytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 64;

    /// <summary>An error is thrown where its file's result would have stood.</summary>
    public static IEnumerable<TResult> Map<TFile, TResult>(
        IReadOnlyList<TFile> files, Func<TFile, long> sizeOf, Func<TFile, TResult> read)
    {
        return files.Count == 1 ? files.Select(read) : InParallel(files, sizeOf, read);
    }

    private static IEnumerable<TResult> InParallel<TFile, TResult>(
        IReadOnlyList<TFile> files, Func<TFile, long> sizeOf, Func<TFile, TResult> read)
    {
        var pending = new Queue<(Task<Batch<TResult>> Work, long Bytes)>();
        using var batches = Batches(files, sizeOf).GetEnumerator();
        var more = batches.MoveNext();
        bool HasRoom(long bytes) => pending.Count == 0
            || (pending.Count < 4 * Environment.ProcessorCount && pending.Sum(entry => entry.Bytes) + bytes <= MaxPendingBytes);
        try
        {
            while (more || pending.Count > 0)
            {
                for (; more && HasRoom(batches.Current.Bytes); more = batches.MoveNext())
                {
                    var (next, bytes) = batches.Current;
                    pending.Enqueue((Task.Run(() => Read(next, read)), bytes));
                }

                var batch = pending.Dequeue().Work.Result;
                foreach (var result in batch.Results)
                {
                    yield return result;
                }

                batch.Error?.Throw();
            }
        }
        finally
        {
            // No file is left open once loading has ended.
            Task.WaitAll(pending.Select(entry => entry.Work));
        }
    }

    private static IEnumerable<(List<TFile> Files, long Bytes)> Batches<TFile>(
        IReadOnlyList<TFile> files, Func<TFile, long> sizeOf)
    {
        var most = Math.Clamp(files.Count / (4 * Environment.ProcessorCount), 1, MaxBatchFiles);
        for (var next = 0; next < files.Count;)
        {
            var batch = new List<TFile>();
            var bytes = 0L;
            for (; next < files.Count && batch.Count < most && bytes < BatchBytes; next++)
            {
                batch.Add(files[next]);
                bytes += sizeOf(files[next]);
            }

            yield return (batch, bytes);
        }
    }

    private static Batch<TResult> Read<TFile, TResult>(List<TFile> files, Func<TFile, TResult> read)
    {
        var results = new List<TResult>(files.Count);
        try
        {
            files.ForEach(file => results.Add(read(file)));
            return new(results, null);
        }
        catch (Exception error)
        {
            return new(results, ExceptionDispatchInfo.Capture(error));
        }
    }

    private sealed record Batch<TResult>(List<TResult> Results, ExceptionDispatchInfo? Error);
}
