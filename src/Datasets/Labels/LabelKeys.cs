using SpdBench.Datasets.Loading;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Labels;

/// <summary>The order of the files whose samples a label table's rows follow.</summary>
public enum RowOrder
{
    /// <summary>s1, s10, s2, as Python's <c>sorted</c> gives them.</summary>
    NameOrder,

    /// <summary>s1, s2, s10, and pattern after pattern as they are listed.</summary>
    NumberOrder,
}

/// <summary>The keys under <c>by_position</c>. One number is the size of every group; a list gives each group's.</summary>
public sealed class PositionGroups
{
    [Parameter("The samples in each session.", Min = 1)]
    public IReadOnlyList<int>? Session { get; init; }

    [Parameter("The samples in each recording or trial, which a protocol can then keep together.", Min = 1)]
    public IReadOnlyList<int>? Recording { get; init; }

    /// <summary>The group of each of a file's samples, from 1; null if no sizes are given for this tag.</summary>
    internal int[]? Numbers(Tag tag, Part part, Dictionary<Tag, string> captured)
    {
        if ((tag == Tag.Session ? Session : Recording) is not { Count: > 0 } sizes)
        {
            return null;
        }

        var word = tag.ToString().ToLowerInvariant();
        if (captured.ContainsKey(tag))
        {
            throw new InputException($"both its path and 'by_position' give its {word}. Keep one.");
        }

        sizes = sizes is [var each] ? [.. Enumerable.Repeat(each, Math.Max(1, part.Trials / each))] : sizes;
        var total = sizes.Sum(size => (long)size);
        if (total != part.Trials)
        {
            throw new InputException($"it has {part.Trials:N0} samples, but the {word}s under 'by_position' hold {total:N0}.");
        }

        int[] groups = [.. sizes.SelectMany((size, group) => Enumerable.Repeat(group + 1, size))];
        return [.. Enumerable.Range(0, part.Count).Select(index => groups[part.PlaceOf(index)])];
    }
}
