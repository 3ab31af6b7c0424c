using System.Buffers.Binary;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Tuning;

/// <summary>
/// Starts each checkpoint of a refit with the index of the candidate that won. A resumed run then needs no second search,
/// which on another machine might choose another candidate than the checkpoint belongs to.
/// </summary>
internal sealed class WinnerCheckpoints(ICheckpoints store, int winner) : ICheckpoints
{
    public bool IsDue => store.IsDue;

    /// <summary>The winner that an earlier attempt saved, if any did.</summary>
    public static int? Saved(ICheckpoints? store)
    {
        using var stream = store?.OpenLatest();
        return stream is null ? null : ReadWinner(stream);
    }

    public Stream? OpenLatest()
    {
        var stream = store.OpenLatest();
        if (stream is not null)
        {
            ReadWinner(stream);
        }

        return stream;
    }

    public void Save(Action<Stream> write) => store.Save(stream =>
    {
        var header = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(header, winner);
        stream.Write(header);
        write(stream);
    });

    private static int ReadWinner(Stream stream)
    {
        var header = new byte[sizeof(int)];
        stream.ReadExactly(header);
        return BinaryPrimitives.ReadInt32LittleEndian(header);
    }
}
