using System.Text.RegularExpressions;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Epoching;

/// <summary>The sweep's <c>events</c>. It remembers what it has met in all the files, so as to name an event that never occurs.</summary>
internal sealed partial class EventMap(IReadOnlyDictionary<string, string> labels)
{
    private readonly ILookup<string, string> _similar = labels.Keys.ToLookup(LabelText.Key);
    private readonly HashSet<string> _met = [];
    private readonly HashSet<string> _found = [];

    /// <summary>The label of an event that goes by these names, or null. BrainVision's <c>Stimulus/S  1</c> is also <c>S1</c> and <c>1</c>.</summary>
    public string? LabelOf(params string[] names)
    {
        _met.Add(names[0]);
        var parts = names.SelectMany(name => name.Split('/')).ToArray();
        var codes = names.Select(name => StimulusCode().Match(name)).Where(match => match.Success).Select(match => match.Groups[1].Value);
        var key = names.Concat(parts).Concat(codes).Select(name => labels.ContainsKey(name) ? name : _similar[LabelText.Key(name)].FirstOrDefault()).FirstOrDefault(found => found is not null);
        if (key is null)
        {
            return null;
        }

        _found.Add(key);
        return labels[key];
    }

    public void CheckAllOccurred()
    {
        if (labels.Keys.FirstOrDefault(key => !_found.Contains(key)) is { } absent)
        {
            throw new InputException(_met.Count == 0
                ? $"the event '{absent}' never occurs: the files have no events at all. Name the channel that holds them under 'event_channel', or put a -eve.fif beside each _raw.fif."
                : $"the event '{absent}' never occurs in any file. Those that do are: {LabelText.List(LabelText.Sorted(_met), 30)}. Mend or remove it under 'events'.");
        }
    }

    [GeneratedRegex(@"^(?:Stimulus/)?S *([0-9]+)$")]
    private static partial Regex StimulusCode();
}
