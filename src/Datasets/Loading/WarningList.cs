namespace SpdBench.Datasets.Loading;

/// <summary>Gathers warnings, so that one that recurs in a thousand files is still one line.</summary>
internal sealed class WarningList
{
    private const int MaxExamples = 3;
    private const string FilePlaceholder = "\0";

    private readonly OrderedDictionary<string, (int Count, List<string> Examples)> _entries = [];

    public void Add(string warning) => _entries.TryAdd(warning, (0, []));

    /// <summary>Adds a warning that names its file. The same warning of other files only adds their names.</summary>
    public void AddOfFile(string file, string warning) => Count(warning.Replace(file, FilePlaceholder), file);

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

    public void AddAll(WarningList other)
    {
        foreach (var (what, (count, examples)) in other._entries)
        {
            Add(what);
            foreach (var (index, example) in examples.Index())
            {
                Count(what, example, index == 0 ? count : 0);
            }
        }
    }

    public string[] ToArray() => [.. _entries.Select(entry => Text(entry.Key, entry.Value.Count, entry.Value.Examples))];

    private static string Text(string what, int count, List<string> examples)
    {
        if (!what.Contains(FilePlaceholder, StringComparison.Ordinal))
        {
            return count == 0 ? what : $"{what}: {count:N0} ({string.Join("; ", examples)}).";
        }

        var others = examples.Count > 1 ? $" The same holds for {string.Join(", ", examples.Skip(1))}." : "";
        return what.Replace(FilePlaceholder, examples[0]) + others;
    }
}
