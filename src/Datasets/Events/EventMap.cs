using System.Text.RegularExpressions;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Events;

/// <summary>The sweep's <c>events</c>, or one entry of <c>events_by_file</c>.</summary>
internal sealed partial class EventMap(IReadOnlyDictionary<string, string> labels)
{
    private readonly ILookup<string, string> _similar = labels.Keys.ToLookup(LabelText.Key);

    public IEnumerable<string> Keys => labels.Keys;

    /// <summary>Whether 0 has a label, and so is a state and not the absence of an event.</summary>
    public bool HasZero => _similar.Contains("0");

    public string this[string key] => labels[key];

    /// <summary>The key of an event, or null. BrainVision's <c>Stimulus/S  1</c> is also <c>S1</c> and <c>1</c>.</summary>
    public string? KeyOf(string name)
    {
        string[] code = StimulusCode().Match(name) is { Success: true } match ? [match.Groups[1].Value] : [];
        return name.Split('/').Prepend(name).Concat(code)
            .Select(text => labels.ContainsKey(text) ? text : _similar[LabelText.Key(text)].FirstOrDefault())
            .FirstOrDefault(key => key is not null);
    }

    [GeneratedRegex(@"^(?:Stimulus/)?S *([0-9]+)$")]
    private static partial Regex StimulusCode();
}
