using System.Security.Cryptography;

namespace SpdBench.Benchmarks.Cluster;

/// <summary>Common bytes and then a few of its own: a new file to a server, at no cost to the sender.</summary>
internal sealed class VariedContent : Stream
{
    public const int OwnBytes = 16;

    private readonly byte[] _common;
    private readonly byte[] _own = RandomNumberGenerator.GetBytes(OwnBytes);

    /// <param name="commonHash">Has taken the common bytes.</param>
    public VariedContent(byte[] common, IncrementalHash commonHash)
    {
        _common = common;
        lock (commonHash)
        {
            using var hash = commonHash.Clone();
            hash.AppendData(_own);
            Hash = Convert.ToHexStringLower(hash.GetCurrentHash());
        }
    }

    public string Hash { get; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => _common.Length + OwnBytes;

    public override long Position { get; set; }

    public override int Read(byte[] buffer, int offset, int count)
    {
        var rest = Position < _common.Length
            ? _common.AsSpan((int)Position)
            : _own.AsSpan((int)Position - _common.Length);
        count = Math.Min(count, rest.Length);
        rest[..count].CopyTo(buffer.AsSpan(offset));
        Position += count;
        return count;
    }

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
