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
        20 or 21 => throw new InputException("its signals are complex numbers. Save the signals from before the Hilbert transform."),
        _ => throw ByteReader.Damaged($"a tag of type {Type} stands where numbers should"),
    };
}

/// <summary>The index of a FIF file, which is a chain of big-endian tags, some of which open and close blocks.</summary>
internal sealed class FifTags
{
    private const int FileId = 100;
    private const int BlockStart = 104;
    private const int BlockEnd = 105;

    private readonly ByteReader _reader;

    public FifTags(ByteReader reader)
    {
        (_reader, reader.BigEndian) = (reader, true);
        if (reader.Remaining < 4 || reader.Int32() != FileId)
        {
            throw new InputException("this is not a FIF file: it does not start as they do.");
        }

        var (tags, blocks) = (new List<FifTag>(), new Stack<int>());
        for (reader.MoveTo(0); reader.Remaining > 0;)
        {
            var (kind, type, size, next) = (reader.Int32(), reader.Int32(), reader.Int32(), reader.Int32());
            var end = reader.Position + size;
            reader.Require(size);
            tags.Add(new(blocks.FirstOrDefault(), kind, type, reader.Position, size));
            if (kind == BlockStart)
            {
                blocks.Push(reader.Int32());
            }
            else if (kind == BlockEnd)
            {
                blocks.TryPop(out _);
            }

            // A tag may point to the next; only forwards is accepted, so that there can be no loop.
            reader.MoveTo(next < 0 ? reader.Position + reader.Remaining : next == 0 ? end : next >= end ? next : throw ByteReader.Damaged("a tag points backwards"));
        }

        All = blocks.Count == 0 ? tags : throw ByteReader.Damaged("it ends inside a block");
    }

    public IReadOnlyList<FifTag> All { get; }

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
        Text(Of(block, kind).FirstOrDefault()) is { Length: > 0 } text ? Array.ConvertAll(text.Split(':'), name => name.Replace("{COLON}", ":")) : [];
}
