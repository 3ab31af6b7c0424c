using SpdBench.Datasets.Binary;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Recordings.Formats;

/// <param name="Block">The kind of the innermost block round it.</param>
/// <param name="Start">Where its content starts in the file.</param>
internal sealed record FifTag(int Block, int Kind, int Type, long Start, int Size)
{
    public NumberType Number => (Type & 0xFFFF) switch
    {
        2 or 16 => NumberType.Int16,
        3 => NumberType.Int32,
        4 => NumberType.Float32,
        5 => NumberType.Float64,
        20 or 21 => throw new InputException(
            "its signals are complex numbers. Save the signals from before the Hilbert transform."),
        _ => throw ByteReader.Damaged($"a tag of type {Type} stands where numbers should"),
    };
}

/// <summary>The index of a FIF file, which is a chain of big-endian tags, some of which open and close blocks.</summary>
internal sealed class FifTags
{
    private const int FileId = 100;
    private const int BlockStart = 104;
    private const int BlockEnd = 105;
    private const int DataBuffer = 300;
    private const int TagBytes = 16;

    private readonly ByteReader _reader;

    public FifTags(ByteReader reader)
    {
        _reader = reader;
        reader.BigEndian = true;
        if (reader.Remaining < 4 || reader.Int32() != FileId)
        {
            throw new InputException("this is not a FIF file: it does not start as they do.");
        }

        reader.MoveTo(0);
        All = ReadChain(reader);
    }

    public IReadOnlyList<FifTag> All { get; }

    /// <summary>Whether the file ends among the buffers of a raw recording.</summary>
    public bool IsCutShort { get; private set; }

    public IEnumerable<FifTag> Of(int block, int kind) => All.Where(tag => tag.Block == block && tag.Kind == kind);

    public ByteReader Content(FifTag tag)
    {
        _reader.MoveTo(tag.Start);
        return new ByteReader(_reader.Bytes(tag.Size)) { BigEndian = true };
    }

    public double[] Numbers(FifTag? tag) => tag is null ? [] : Content(tag).Numbers(tag.Number, tag.Size / tag.Number.Size);

    /// <summary>Empty if there is no such tag.</summary>
    public double[] Numbers(int block, int kind) => Numbers(Of(block, kind).FirstOrDefault());

    public string Text(FifTag? tag) => tag is null ? "" : Content(tag).Text(tag.Size);

    /// <summary>MNE joins names with colons, and spells out a colon inside one.</summary>
    public string[] Names(int block, int kind) =>
        Text(Of(block, kind).FirstOrDefault()) is { Length: > 0 } text
            ? Array.ConvertAll(text.Split(':'), name => name.Replace("{COLON}", ":"))
            : [];

    private List<FifTag> ReadChain(ByteReader reader)
    {
        var tags = new List<FifTag>();
        var blocks = new Stack<int>();

        // A tag that was added in place points back into the file. No byte belongs to two tags, so a loop runs out of bytes.
        var unspent = reader.Remaining;
        bool AmongBuffers() => tags is [.., { Kind: DataBuffer } last] && blocks.FirstOrDefault() == last.Block;
        while (reader.Remaining > 0)
        {
            if (reader.Remaining < TagBytes && AmongBuffers())
            {
                break;
            }

            var kind = reader.Int32();
            var type = reader.Int32();
            var size = reader.Int32();
            var next = reader.Int32();
            if (size > reader.Remaining && AmongBuffers())
            {
                break;
            }

            reader.Require(size);
            unspent -= TagBytes + (long)size;
            if (unspent < 0)
            {
                throw ByteReader.Damaged("its tags point to one another in a circle");
            }

            var end = reader.Position + size;
            tags.Add(new(blocks.FirstOrDefault(), kind, type, reader.Position, size));
            if (kind == BlockStart)
            {
                blocks.Push(reader.Int32());
            }
            else if (kind == BlockEnd)
            {
                blocks.TryPop(out _);
            }

            reader.MoveTo(next < 0 ? reader.Position + reader.Remaining : next == 0 ? end : next);
        }

        IsCutShort = blocks.Count > 0;
        return !IsCutShort || AmongBuffers() ? tags : throw ByteReader.Damaged("it ends inside a block");
    }
}
