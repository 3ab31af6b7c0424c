using SpdBench.Inputs;

namespace SpdBench.Datasets.Samples;

/// <summary>Finds channels by name, however an amplifier or an export spelt them.</summary>
internal static class ChannelNames
{
    /// <summary>Looks a name up as it stands; else in any case; else with <c>EEG Fc5.-REF</c> taken as <c>FC5</c>.</summary>
    public static Func<string, int?> Finder(IReadOnlyList<string> names)
    {
        Func<string, string>[] keys = [name => name, LabelText.Key, Electrode];
        var indices = Array.ConvertAll(
            keys,
            key => new Lazy<ILookup<string, int>>(() => Enumerable.Range(0, names.Count).ToLookup(index => key(names[index]))));
        return name => keys.Zip(
            indices, (key, index) => index.Value[key(name)].ToArray()).FirstOrDefault(matches => matches.Length > 0) switch
        {
            null => null,
            [var only] => only,
            var several => throw new InputException(
                $"'{name}' could be any of the channels {LabelText.List(several.Select(index => names[index]))}. Give the whole name."),
        };
    }

    public static int? Find(IReadOnlyList<string> names, string name) => Finder(names)(name);

    public static int IndexOf(
        IReadOnlyList<string> names,
        string name) => Find(names, name) ?? throw new InputException(Names.Unknown("channel", name, names));

    /// <summary>Names that repeat get -0, -1, … as in MNE; a missing one is its position, from 1.</summary>
    public static string[] Unique(IEnumerable<string> names)
    {
        string[] given = [.. names.Select((name, index) => name.Length > 0 ? name : LabelText.Of(index + 1))];
        var next = given.CountBy(name => name).Where(entry => entry.Value > 1).ToDictionary(entry => entry.Key, _ => 0);
        return Array.ConvertAll(given, name => next.ContainsKey(name) ? $"{name}-{next[name]++}" : name);
    }

    /// <summary>1, 2, … for channels that have no names.</summary>
    public static string[] Numbered(int count) => Unique(Enumerable.Repeat("", count));

    /// <summary><c>FC5</c> for <c>EEG Fc5.-REF</c> or <c>EEG:FC5</c>.</summary>
    public static string Electrode(string name)
    {
        var words = name.ToUpperInvariant().Split([' ', '-', '.', ':', '_'], StringSplitOptions.RemoveEmptyEntries).AsSpan();
        words = words is ["EEG", _, ..] ? words[1..] : words;
        return string.Concat(words is [_, .., "REF" or "LE" or "LER" or "CLE"] ? words[..^1] : words);
    }
}
