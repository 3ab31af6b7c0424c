using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Sleep;

/// <summary>The tokens of one night, mapped from a file that is named by a hash of the covariances and the settings.</summary>
internal sealed unsafe class NightTokens : IDisposable
{
    // Part of each file's name: raise it with any change to the tokens.
    private const int Version = 1;

    private readonly MemoryMappedFile _file;
    private readonly MemoryMappedViewAccessor _view;
    private readonly int _epochValues;

    private NightTokens(FileStream file, int count, int epochValues)
    {
        Count = count;
        _epochValues = epochValues;
        _file = MemoryMappedFile.CreateFromFile(
            file, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: false);
        _view = _file.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
    }

    /// <summary>Epochs in the night.</summary>
    public int Count { get; }

    /// <summary>Maps the night's tokens, computing them first unless <paramref name="cacheFolder"/> has them.</summary>
    /// <param name="night">All the epochs of one recording, in order.</param>
    /// <param name="cacheFolder">Null to keep them in a temporary file, until they are disposed.</param>
    public static NightTokens Open(
        SampleSet night,
        TokenSettings settings,
        string? cacheFolder,
        Action<string>? warn = null,
        CancellationToken cancellation = default)
    {
        var layout = EpochLayout.Of(night.Shape);
        var epochValues = layout.EpochTokens * layout.TokenSize;
        if (cacheFolder is null)
        {
            return new(Compute(Path.GetTempFileName(), FileOptions.DeleteOnClose), night.Count, epochValues);
        }

        var kept = new FileInfo(
            Path.Combine(Directory.CreateDirectory(cacheFolder).FullName, $"{Hash(night, layout, settings)}.tokens"));
        if (!kept.Exists || kept.Length != (long)night.Count * epochValues * sizeof(float))
        {
            var partial = Path.Combine(cacheFolder, $"{Guid.NewGuid():N}.partial");
            try
            {
                Compute(partial, FileOptions.None).Dispose();
                File.Move(partial, kept.FullName, overwrite: true);
            }
            finally
            {
                File.Delete(partial);
            }
        }

        return new(
            new FileStream(kept.FullName, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete),
            night.Count,
            epochValues);

        FileStream Compute(string path, FileOptions options)
        {
            var file = new FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.None, 1 << 16, options);
            try
            {
                TokenWriter.Write(night, settings, file, warn, cancellation);
                file.Flush(flushToDisk: cacheFolder is not null);
                return file;
            }
            catch
            {
                file.Dispose();
                throw;
            }
        }
    }

    /// <summary>A view of consecutive epochs, [count, epoch tokens, token size], valid until this is disposed.</summary>
    public ReadOnlySpan<float> Epochs(int first, int count)
    {
        ObjectDisposedException.ThrowIf(_view.SafeMemoryMappedViewHandle.IsClosed, this);
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Count - first);
        return new(
            (float*)_view.SafeMemoryMappedViewHandle.DangerousGetHandle() + ((long)first * _epochValues),
            checked(count * _epochValues));
    }

    public void Dispose()
    {
        _view.Dispose();
        _file.Dispose();
    }

    private static string Hash(SampleSet night, EpochLayout layout, TokenSettings settings)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes<double>(
            [Version, layout.Bands, layout.Segments, layout.Signals, layout.SamplingRate, settings.Augmentation, settings.Scale, settings.Floor, settings.ReferenceFloor]));
        for (var epoch = 0; epoch < night.Count; epoch++)
        {
            hash.AppendData(MemoryMarshal.AsBytes(night[epoch]));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
