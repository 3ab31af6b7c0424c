namespace SpdBench.Datasets.Loading;

/// <summary>Gathers warnings, so that one that recurs in a thousand files is still one line.</summary>
internal sealed class WarningList
{
    private const int MaxExamples = 3;

    private readonly OrderedDictionary<string, (int Count, List<string> Examples)> _entries = [];

    public void Add(string warning) => _entries.TryAdd(warning, (0, []));

    /// <summary>Adds to a tally that reads "<paramref name="what"/>: 12 (<paramref name="example"/>; …)."</summary>
    public void Count(string what, string example, int count = 1)
    {
        var (before, examples) = _entries.TryGetValue(what, out var entry) ? entry : (0, []);
        if (examples.Count <= MaxExamples && !examples.Contains(example))
        {
            examples.Add(examples.Count < MaxExamples ? example : "…");
        }

        _entries[what] = (before + count, examples);
    }

    public string[] ToArray() => [.. _entries.Select(entry => entry.Value.Count == 0 ? entry.Key : $"{entry.Key}: {entry.Value.Count:N0} ({string.Join("; ", entry.Value.Examples)}).")];
}
