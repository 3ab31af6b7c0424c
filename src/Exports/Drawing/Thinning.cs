namespace SpdBench.Exports.Drawing;

internal static class Thinning
{
    /// <summary>
    /// At most <paramref name="most"/> items, the first and the last among them, so that a picture's size does not
    /// follow its data's.
    /// </summary>
    public static IReadOnlyList<T> Evenly<T>(IReadOnlyList<T> items, int most) =>
        items.Count <= most
            ? items
            : [.. Enumerable.Range(0, most).Select(i => items[(int)((long)i * (items.Count - 1) / (most - 1))])];
}
