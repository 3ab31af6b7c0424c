namespace SpdBench.Datasets.Leaks;

/// <summary>Rows joined into sets, each row at a known offset from the others of its set.</summary>
internal sealed class LinkedRows(int count)
{
    private readonly int[] _parents = [.. Enumerable.Range(0, count)];
    private readonly long[] _offsets = new long[count];

    /// <summary>The first row of this row's set, and how far this row lies after it.</summary>
    public (int First, long Offset) Find(int row)
    {
        var offset = 0L;
        while (_parents[row] != row)
        {
            // Halving the path keeps later searches short.
            var parent = _parents[row];
            _offsets[row] += _offsets[parent];
            _parents[row] = _parents[parent];
            offset += _offsets[row];
            row = _parents[row];
        }

        return (row, offset);
    }

    public bool AreLinked(int one, int other) => Find(one).First == Find(other).First;

    /// <param name="lag">How far <paramref name="other"/> lies after <paramref name="one"/>.</param>
    public void Link(int one, int other, long lag = 0)
    {
        var (first, offset) = Find(one);
        var (otherFirst, otherOffset) = Find(other);
        var between = offset + lag - otherOffset;
        if (first < otherFirst)
        {
            _parents[otherFirst] = first;
            _offsets[otherFirst] = between;
        }
        else if (otherFirst < first)
        {
            _parents[first] = otherFirst;
            _offsets[first] = -between;
        }
    }

    /// <summary>The sets of two rows or more, each in order.</summary>
    public int[][] Sets() =>
        [.. Enumerable.Range(0, count)
            .GroupBy(row => Find(row).First, (_, rows) => rows.ToArray())
            .Where(rows => rows.Length > 1)];
}
