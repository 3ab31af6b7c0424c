using System.Diagnostics;
using SpdBench.Datasets;
using SpdBench.Datasets.Sleep;
using SpdBench.Models.Sleep;
using SpdBench.Testing;

namespace SpdBench.Benchmarks.Sleep;

/// <summary>
/// From EDF files of 8 signals at 256 Hz to tokens on disk. Each count of nights has a process of its own, for its peak memory.
/// </summary>
internal static class TokenBenchmark
{
    private const int Epochs = 960;
    private const int DistinctNights = 3;
    private const int Rate = 256;

    private static readonly string[] Electrodes = ["F3", "F4", "C3", "C4", "T3", "T4", "O1", "O2"];

    public static async Task CompareAsync()
    {
        var folder = Directory.CreateTempSubdirectory("spdbench-nights-");
        try
        {
            var written = 0;
            foreach (var nights in (int[])[1, 3, 30])
            {
                for (; written < nights; written++)
                {
                    Write(folder.FullName, written);
                }

                using var child = Process.Start(Environment.ProcessPath!, ["tokens", folder.FullName]);
                await child.WaitForExitAsync();
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static async Task MeasureAsync(string folder)
    {
        var usage = new Usage();
        var spec = new DatasetSpec
        {
            Files = ["{subject} PSG.edf"],
            Channels = Electrodes,
            Sleep = new() { Hypnograms = ["{subject} Base.edf"] },
        };
        var samples = (await DatasetLoader.LoadAsync(spec, new LoadContext { BaseFolder = folder })).Samples;
        var loading = usage.Seconds;
        var nights = Enumerable.Range(0, samples.Count).GroupBy(row => samples.Labels.Subjects![row]).ToList();
        nights.ForEach(rows => NightTokens.Open(samples.Select([.. rows]), new SpdTransNet().Tokens, cacheFolder: null).Dispose());
        Console.WriteLine(
            $"{nights.Count,2} nights: {usage.Seconds / nights.Count:F2} s a night ({loading / nights.Count:F2} s to "
            + $"covariances; {usage.ProcessorSeconds / nights.Count:F2} s of processor time), peak {Usage.PeakMegabytes:F0} MB");
    }

    /// <summary>Drawing a night takes longer than reading it, so later nights are copies. Nothing is cached by content here.</summary>
    private static void Write(string folder, int subject)
    {
        if (subject >= DistinctNights)
        {
            Array.ForEach(
                ["PSG", "Base"],
                kind => File.Copy(
                    Path.Combine(folder, $"{subject % DistinctNights} {kind}.edf"),
                    Path.Combine(folder, $"{subject} {kind}.edf")));
            return;
        }

        var night = new NightGenerator(0, Electrodes.Length, Rate).Draw(subject, Epochs);
        SleepEdf.Write(
            Path.Combine(folder, $"{subject} PSG.edf"),
            [.. Electrodes.Zip(night.Signals, (name, signal) => (name, Rate, signal))]);
        SleepEdf.Write(
            Path.Combine(folder, $"{subject} Base.edf"),
            [],
            night.Epochs.Select(epoch => ((double)epoch.Start / Rate, 30.0, SleepEdf.Text(epoch.Stage))));
    }
}
