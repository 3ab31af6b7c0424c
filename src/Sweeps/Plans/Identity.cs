using System.Security.Cryptography;
using System.Text;

namespace SpdBench.Sweeps.Plans;

/// <summary>Names work by what it computes. Stored results are found by these hashes, so their form must never change.</summary>
public static class Identity
{
    /// <summary>The first 128 bits of the text's SHA-256, in hexadecimal.</summary>
    public static string Of(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)).AsSpan(0, 16));

    /// <summary>
    /// The data and the model. The protocol is left out: a run counts by its rows, however they were asked for.
    /// </summary>
    public static string OfModel(JobSpec job) => Of(Json.Write(new { job.DataHash, job.Pipeline, job.Tune, job.TuneMetric }));

    /// <param name="labels">A hash of the labels that the model gets in place of the data's own.</param>
    public static string OfShuffledModel(string model, string labels) => Of($"{model}/labels/{labels}");

    public static string OfSplit(int[] train, int[] validation, int[] test)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var rows in (ReadOnlySpan<int[]>)[[train.Length, validation.Length, test.Length], train, validation, test])
        {
            hash.AppendData(System.Runtime.InteropServices.MemoryMarshal.AsBytes(rows.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset().AsSpan(0, 16));
    }

    public static string OfRun(string model, string split, long seed) => Of($"{model}/{split}/{seed}");
}
