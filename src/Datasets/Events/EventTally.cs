using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Events;

/// <summary>Labels the events of one file, and remembers what it has met.</summary>
internal sealed class EventTally(EventMap map)
{
    private readonly Dictionary<string, string?> _keys = [];

    /// <summary>The keys that some event had.</summary>
    public HashSet<string> Found { get; } = [];

    /// <summary>The names of the events that were looked at.</summary>
    public HashSet<string> Met { get; } = [];

    /// <summary>Those of them that got no label.</summary>
    public HashSet<string> Unused { get; } = [];

    /// <summary>Each key that a source which was not used has, with that source.</summary>
    public Dictionary<string, string> Elsewhere { get; } = [];

    /// <summary>
    /// What the file says that its codes stand for. <c>Used</c> is set where the sweep chose the event by its code.
    /// </summary>
    public HashSet<(string Code, string Meaning, bool Used)> Meanings { get; } = [];

    public string? Hint { get; set; }

    public string? KeyOf(string name) => _keys.TryGetValue(name, out var key) ? key : _keys[name] = map.KeyOf(name);

    /// <summary>Where a file has <c>left</c> itself, <c>response/left</c> is another event.</summary>
    public void PreferExact(IEnumerable<string> names, DataFileContext file)
    {
        foreach (var group in names.Distinct().Where(name => KeyOf(name) is not null).GroupBy(name => KeyOf(name)!).ToArray())
        {
            bool IsExact(string name) => LabelText.Key(name) == LabelText.Key(group.Key);
            string[] longer = [.. group.Where(name => name.Contains('/') && !IsExact(name))];
            if (longer.Length > 0 && group.Any(IsExact))
            {
                Array.ForEach(longer, name => _keys[name] = null);
                file.Warnings.Count(
                    "files with events left out because another has the exact name; "
                    + "to use them, list them in full under 'events'",
                    $"{LabelText.List(longer, 3)} beside '{group.Key}' in {file.Name}");
            }
            else if (longer.Length > 1)
            {
                file.Warnings.Count(
                    "files in which several events count as one; list the wanted ones in full under 'events'",
                    $"{LabelText.List(longer, 3)} as '{group.Key}' in {file.Name}");
            }
        }
    }

    /// <summary>The label of an event, or null if the sweep does not use it.</summary>
    /// <param name="meaning">What the file says that the code stands for.</param>
    /// <param name="byMeaning">Whether the sweep may name the event by that.</param>
    /// <param name="byCode">Whether it may by the code.</param>
    public string? LabelOf(string code, string? meaning, bool byMeaning, bool byCode = true)
    {
        var name = byMeaning ? meaning ?? code : code;
        Met.Add(name);
        var named = byMeaning && meaning is not null ? KeyOf(meaning) : null;
        var key = named ?? (byCode ? KeyOf(code) : null);
        if (meaning is not null && meaning != code)
        {
            Meanings.Add((LabelText.Key(code), meaning, Used: key is not null && named is null));
        }

        if (key is null)
        {
            Unused.Add(name);
            return null;
        }

        Found.Add(key);
        return map[key];
    }
}
