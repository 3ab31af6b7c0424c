using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace SpdBench.Datasets.Files;

/// <summary>Text that changes when a path comes to hold other content, even of the same size and time.</summary>
internal static partial class FileStamp
{
    private const int CurrentFolder = -100;

    // STATX_MTIME, STATX_CTIME, STATX_INO and STATX_SIZE.
    private const uint Wanted = 0x40 | 0x80 | 0x100 | 0x200;
    private const int SampledPieces = 8;
    private const int PieceBytes = 8192;

    private static bool _hasStatx = OperatingSystem.IsLinux();

    public static string Of(string path) => OfInode(path) ?? OfContent(path);

    /// <summary>
    /// Where there is no inode to ask: size, time, and a hash of pieces spread over the file, which are all of a small one.
    /// </summary>
    internal static string OfContent(string path)
    {
        try
        {
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            var length = RandomAccess.GetLength(file);
            var hash = new XxHash128();
            Span<byte> piece = stackalloc byte[PieceBytes];
            var step = Math.Max(PieceBytes, (length - PieceBytes) / (SampledPieces - 1));
            for (long offset = 0; offset < length; offset += step)
            {
                hash.Append(piece[..RandomAccess.Read(file, piece, offset)]);
            }

            return $"{length} {File.GetLastWriteTimeUtc(file).Ticks} {hash.GetCurrentHashAsUInt128()}";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Reading the file will say what is wrong with it.
            return "unreadable";
        }
    }

    /// <summary>
    /// Renaming gives a name another inode, and any write moves the time of change, which no program can set back.
    /// </summary>
    private static string? OfInode(string path)
    {
        try
        {
            return _hasStatx && Statx(CurrentFolder, path, 0, Wanted, out var status) == 0 && (status.Mask & Wanted) == Wanted
                ? $"{status.Inode} {status.Size} {status.ModifiedSeconds}.{status.ModifiedNanoseconds} "
                    + $"{status.ChangedSeconds}.{status.ChangedNanoseconds}"
                : null;
        }
        catch (Exception error) when (error is EntryPointNotFoundException or DllNotFoundException)
        {
            _hasStatx = false;
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint mask, out Status status);

    /// <summary>Linux's <c>struct statx</c>, which is laid out alike on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Status
    {
        [FieldOffset(0)]
        public uint Mask;

        [FieldOffset(32)]
        public ulong Inode;

        [FieldOffset(40)]
        public ulong Size;

        [FieldOffset(96)]
        public long ChangedSeconds;

        [FieldOffset(104)]
        public uint ChangedNanoseconds;

        [FieldOffset(112)]
        public long ModifiedSeconds;

        [FieldOffset(120)]
        public uint ModifiedNanoseconds;
    }
}
