using System.Diagnostics;
using SpdBench.Harness;

namespace SpdBench.Benchmarks.Cluster;

internal static class Measure
{
    public static double Median(IEnumerable<double> values) => Percentile(values, 0.5);

    public static double Percentile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        return sorted[Math.Min(sorted.Length - 1, (int)(share * sorted.Length))];
    }

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var clock = Stopwatch.StartNew();
        await work();
        return clock.Elapsed.TotalSeconds;
    }

    public static double CpuSeconds(int processId)
    {
        using var process = Process.GetProcessById(processId);
        return process.TotalProcessorTime.TotalSeconds;
    }

    public static long PeakMegabytes(ChildProcess process) =>
        ChildProcess.StatusOf(process.Id, "VmHWM") * 1024 / 1_000_000 ?? 0;

    /// <summary>The bytes of write-ahead log that PostgreSQL has written so far.</summary>
    public static async Task<long> WalBytesAsync(LocalPostgres postgres) =>
        (long)(await Postgres.ExecuteAsync(
            postgres.Connection, "SELECT (pg_current_wal_insert_lsn() - '0/0')::bigint"))!;

    public static long BytesIn(string folder)
    {
        var files = Directory.Exists(folder)
            ? new DirectoryInfo(folder).EnumerateFiles("*", new EnumerationOptions { RecurseSubdirectories = true })
            : [];
        return files.Where(file => file.Exists).Sum(file => file.Length);
    }
}
