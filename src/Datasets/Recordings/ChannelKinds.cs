using System.Text.RegularExpressions;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Recordings;

/// <summary>What the names that amplifiers and headsets give their channels say of them.</summary>
internal static partial class ChannelKinds
{
    public const string Body = "eyes, heart, muscles, breath or miscellaneous";
    public const string Counter = "time or counter";
    public const string Headset = "a headset's motion, quality or status";

    public static bool IsStimulus(string name) => StimulusName().IsMatch(name);

    /// <summary>Whether a table's column is named as one that holds a class or a state for each row.</summary>
    public static bool IsLabel(string name) => LabelName().IsMatch(name);

    /// <summary>Whether a table's column is named as one that says whose rows these are.</summary>
    public static bool IsBookkeeping(string name) => BookkeepingName().IsMatch(name);

    public static bool IsEeg(string name) => IsSurelyEeg(name) || IsNumbered(name);

    public static bool IsSurelyEeg(string name) =>
        EegName().IsMatch(name) || ElectrodeName().IsMatch(ChannelNames.Electrode(name));

    /// <summary>Whether it is named like <c>ch1</c>, as electrodes on the scalp and on muscles both are.</summary>
    public static bool IsNumbered(string name) => NumberedName().IsMatch(name);

    /// <summary>Null if nothing in the name speaks against a signal.</summary>
    public static string? WhyNotSignal(string name) =>
        BodyName().IsMatch(name) ? Body
        : CounterName().IsMatch(name) ? Counter
        : HeadsetName().IsMatch(name) ? Headset
        : null;

    /// <summary>Motion is housekeeping beside EEG, but it is the signal of a motion sensor.</summary>
    public static IEnumerable<Channel> InContext(IReadOnlyList<Channel> channels)
    {
        string[] signals = [.. channels.Where(channel => channel.Role == ChannelRole.Signal).Select(channel => channel.Name)];
        var isEeg = signals.Any(IsSurelyEeg) || signals.Count(IsNumbered) > channels.Count(channel => channel.Reason == Headset);
        return isEeg
            ? channels
            : channels.Select(
                channel => channel.Reason == Headset ? channel with { Role = ChannelRole.Signal, Reason = null } : channel);
    }

    [GeneratedRegex(
        @"^(status|trig(ger)?s?|stim?(ulus)?|(event ?)?markers?|events?)([ _]?(channel|id|code|value(int)?))?[ _]?[0-9]*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex StimulusName();

    [GeneratedRegex(@"^(labels?|class|target|condition|state|stage)$", RegexOptions.IgnoreCase)]
    private static partial Regex LabelName();

    [GeneratedRegex(
        @"^((subject|participant|session|trial|run|block|epoch)([ _]?(id|no|number|index))?|id|split|event[ _](date|duration))$",
        RegexOptions.IgnoreCase)]
    private static partial Regex BookkeepingName();

    [GeneratedRegex(@"^([hvlr]?eog|e[ckm]g|resp|misc)", RegexOptions.IgnoreCase)]
    private static partial Regex BodyName();

    [GeneratedRegex(
        """
        ^(eeg[._ ])?(
            time(?![ _]?(series|course)) | (or|original|unix|lsl|device)[ _]?time
          | (sample|index|t|frame|unnamed:\ 0)$
          | (sample|packet|package|frame)?[ _]?(count|counter|index|num|number)$
          | (sample|packet|package)[ _]?(id|no|nr)$
        )
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CounterName();

    [GeneratedRegex(
        """
        ^(eeg[._ ])?(
            (acc|accel|accelerometer|acceleration|gyr|gyro|gyroscope|mag|magnetometer|quat|quaternion)
              [ ._-]*(channel\ )?([wxyz0-9]|pitch|roll|yaw)([^a-z]|$)
          | ([agm][ _]?)?[xyz]$ | (pitch|roll|yaw)$ | (left|right)[ _]?aux$ | aux[ _]?(left|right)$ | .+[._ ](cq|quality)$
          | heart[ _]?rate | (hr|bpm|spo2|temp)$ | temperature
          | [xyz][ _]?(acc|accel|gyro|dir)$ | (cq|eq|hsi)[._ ] | (mot|pow|pm|mc|fe)\. | raw_?cq$
          | (delta|theta|alpha|beta|gamma)_ | battery | interpolated | validation | headbandon | fw(buffer|clock) | sync$
          | marker_?(hardware|index|type) | ppg | (signal|contact)?[ _]?quality | poor[ _]?signal | impedance | (attention|meditation)$
          | (analog|digital)\ channel | (other|not\ used)([ ._][0-9]+)?$
        )
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex HeadsetName();

    [GeneratedRegex("^(eeg|exg|raw_)", RegexOptions.IgnoreCase)]
    private static partial Regex EegName();

    [GeneratedRegex("^(ch|chan|channel)[ _]?[0-9]+$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberedName();

    [GeneratedRegex("^(FP|AF|F|FT|FC|T|C|TP|CP|P|PO|O)([1-9]|10|Z)$")]
    private static partial Regex ElectrodeName();
}
