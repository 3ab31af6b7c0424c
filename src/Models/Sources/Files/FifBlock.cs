using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Recordings.Formats;
using SpdBench.Inputs;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources.Files;

/// <summary>A block of a FIF file, with its own tags and the blocks inside it. Content is read on demand.</summary>
internal sealed class FifBlock
{
    public const int CoordinateFrame = 3506;

    private const int BlockStart = 104;
    private const int BlockEnd = 105;
    private const int DenseMatrixCoding = 0x4000;
    private const int MaxDepth = 32;

    /// <summary>A matrix ends with its numbers of columns, rows and axes.</summary>
    private const int MatrixTrailerBytes = 12;

    private readonly FifTags _file;
    private readonly int _kind;
    private readonly List<FifTag> _tags = [];
    private readonly List<FifBlock> _children = [];

    private FifBlock(FifTags file, int kind)
    {
        _file = file;
        _kind = kind;
    }

    /// <summary>Gives <paramref name="read"/> the whole file as one block, and any error the file's name.</summary>
    public static T Read<T>(string path, Func<FifBlock, T> read) => FileErrors.Reading(path, reader =>
    {
        var file = new FifTags(reader);
        var root = new FifBlock(file, 0);
        var open = new Stack<FifBlock>([root]);
        foreach (var tag in file.All)
        {
            if (tag.Kind == BlockStart)
            {
                var block = open.Count < MaxDepth
                    ? new FifBlock(file, file.Content(tag).Int32())
                    : throw ByteReader.Damaged("its blocks lie too deep inside one another");
                open.Peek()._children.Add(block);
                open.Push(block);
            }
            else if (tag.Kind == BlockEnd && open.Count > 1)
            {
                open.Pop();
            }
            else
            {
                open.Peek()._tags.Add(tag);
            }
        }

        return read(root);
    });

    /// <summary>Refuses positions that cannot be those of a head in metres.</summary>
    public static void RequireMetres(string what, IEnumerable<Point3> points)
    {
        const double Furthest = 0.5;
        var reach = points.Max(point => point.Length);
        if (reach > Furthest)
        {
            throw new InputException(
                $"{what} reaches {reach:G3} m from the origin. FIF files are in metres, and these look like "
                + $"{(reach > 100 * Furthest ? "millimetres" : "centimetres")}.");
        }
    }

    public IEnumerable<FifBlock> AndDescendants() =>
        _children.SelectMany(child => child.AndDescendants()).Prepend(this);

    /// <summary>At any depth, in the file's order.</summary>
    public IEnumerable<FifBlock> Blocks(int kind) => AndDescendants().Skip(1).Where(block => block._kind == kind);

    public bool Has(int kind) => Find(kind) is not null;

    /// <summary>Those of this block alone.</summary>
    public IEnumerable<ByteReader> Contents(int kind) => _tags.Where(tag => tag.Kind == kind).Select(_file.Content);

    public double[] Numbers(int kind) => _file.Numbers(Find(kind));

    public double? Number(int kind) => Numbers(kind) is [var first, ..] ? first : null;

    public string Text(int kind) => _file.Text(Find(kind));

    public Frame? Frame(int kind) => Number(kind) switch
    {
        null => null,
        (int)Heads.Frame.Head => Heads.Frame.Head,
        (int)Heads.Frame.Mri => Heads.Frame.Mri,
        var other => throw new InputException(
            $"its positions are in coordinate frame {other}, which is neither the head's nor the MRI's."),
    };

    /// <summary>Null unless the tag is there, and is a dense matrix.</summary>
    public (int Rows, int Columns)? Shape(int kind)
    {
        if (Find(kind) is not { Size: >= MatrixTrailerBytes } tag || tag.Type >> 16 != DenseMatrixCoding)
        {
            return null;
        }

        var start = tag.Start + tag.Size - MatrixTrailerBytes;
        var trailer = _file.Numbers(tag with { Type = 3, Start = start, Size = MatrixTrailerBytes });
        return trailer is [> 0 and var columns, > 0 and var rows, 2]
            && rows * columns * tag.Number.Size == tag.Size - MatrixTrailerBytes
                ? ((int)rows, (int)columns)
                : null;
    }

    /// <summary>Some rows of a matrix whose <see cref="Shape"/> is known, one after another.</summary>
    public double[] Rows(int kind, int first, int count)
    {
        var tag = Find(kind)!;
        var rowBytes = Shape(kind)!.Value.Columns * tag.Number.Size;
        return _file.Numbers(tag with { Start = tag.Start + ((long)first * rowBytes), Size = count * rowBytes });
    }

    /// <summary>The rows of a matrix with three columns.</summary>
    /// <param name="what">For messages.</param>
    public Point3[] Triples(int kind, string what)
    {
        var values = Shape(kind) is (var rows, 3) ? Rows(kind, 0, rows) : throw ByteReader.Damaged($"it lacks {what}");
        return Array.TrueForAll(values, double.IsFinite)
            ? [.. Enumerable.Range(0, rows).Select(row => Point3.Of(values.AsSpan(3 * row)))]
            : throw new InputException($"{what} hold NaN or an infinite value.");
    }

    private FifTag? Find(int kind) => _tags.Find(tag => tag.Kind == kind);
}
