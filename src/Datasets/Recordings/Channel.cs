using System.Text.RegularExpressions;

namespace SpdBench.Datasets.Recordings;

public enum ChannelRole
{
    Signal,

    /// <summary>Holds event codes.</summary>
    Stimulus,

    /// <summary>Time, or the eyes, heart, muscles or breath: used only when asked for by name.</summary>
    Other,
}

public sealed partial record Channel(string Name, double SamplingRate, ChannelRole Role)
{
    /// <summary>For a format that says no more of a channel than its name, and perhaps a type such as <c>EOG</c>.</summary>
    internal static Channel Named(string name, double samplingRate, string type = "") => new(
        name,
        samplingRate,
        IsStimulus(name) || IsStimulus(type) ? ChannelRole.Stimulus : OtherName().IsMatch(name) || OtherName().IsMatch(type) ? ChannelRole.Other : ChannelRole.Signal);

    internal static bool IsStimulus(string name) => StimulusName().IsMatch(name);

    /// <summary>Microvolts in one of a header's units. As in MNE, none means volts. What is not a voltage is left as it is.</summary>
    internal static double Microvolts(string unit) => unit.ToLowerInvariant() switch
    {
        "v" or "" => 1e6,
        "mv" => 1e3,
        "nv" => 1e-3,
        _ => 1,
    };

    [GeneratedRegex(@"^(status|trig(ger)?s?|stim?(ulus)?|(event ?)?markers?|events?)[ _]?[0-9]*$", RegexOptions.IgnoreCase)]
    private static partial Regex StimulusName();

    [GeneratedRegex(@"^([hvlr]?eog|e[ckm]g|resp|misc|time|(sample|index|t)$|unnamed: 0$)", RegexOptions.IgnoreCase)]
    private static partial Regex OtherName();
}
