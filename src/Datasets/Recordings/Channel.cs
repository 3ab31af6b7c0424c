namespace SpdBench.Datasets.Recordings;

public enum ChannelRole
{
    Signal,

    /// <summary>Holds event codes.</summary>
    Stimulus,

    /// <summary>Time, counters, motion, or the eyes, heart, muscles or breath: used only when asked for by name.</summary>
    Other,
}

/// <summary>Kinds of sensor whose values are in different units.</summary>
internal enum Sensor
{
    Electrode,
    Magnetometer,
    Gradiometer,
}

public sealed record Channel(string Name, double SamplingRate, ChannelRole Role)
{
    /// <summary>Why it is not a signal, for the user.</summary>
    internal string? Reason { get; init; }

    internal Sensor Sensor { get; init; }

    /// <summary>For a format that says no more of a channel than its name, and perhaps a type such as <c>EOG</c>.</summary>
    internal static Channel Named(string name, double samplingRate, string type = "")
    {
        if (ChannelKinds.IsStimulus(name) || ChannelKinds.IsStimulus(type))
        {
            return new(name, samplingRate, ChannelRole.Stimulus);
        }

        var reason = ChannelKinds.WhyNotSignal(name) ?? ChannelKinds.WhyNotSignal(type);
        return new(name, samplingRate, reason is null ? ChannelRole.Signal : ChannelRole.Other) { Reason = reason };
    }

    /// <summary>
    /// Microvolts in one of a header's units. As in MNE, none means volts. What is not a voltage is left as it is.
    /// </summary>
    internal static double Microvolts(string unit) => unit.ToLowerInvariant() switch
    {
        "v" or "" => 1e6,
        "mv" => 1e3,
        "nv" => 1e-3,
        _ => 1,
    };

    internal Channel LeftOut(string reason) => this with { Role = ChannelRole.Other, Reason = reason };
}
