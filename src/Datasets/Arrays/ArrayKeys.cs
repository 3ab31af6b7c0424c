using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Arrays;

public enum SampleKind
{
    Matrices,
    Signals,
    Vectors,
}

/// <summary>What an array's axis runs over. <c>trials</c> and <c>epochs</c> are other words for <c>samples</c>.</summary>
public enum Axis
{
    Samples,
    Trials,
    Epochs,
    Channels,
    Times,
    Features,
}

/// <summary>The keys under <c>variables</c>. A dot leads into a MATLAB structure: <c>data.trials</c>.</summary>
public sealed class VariableNames
{
    [Parameter("The samples.")]
    public string? X { get; init; }

    [Parameter("Their labels or targets.")]
    public string? Y { get; init; }

    [Parameter("For a continuous signal: where each trial starts, counted from 1 in a MAT file and from 0 in an .npz.")]
    public string? Positions { get; init; }

    [Parameter("Their subjects.")]
    public string? Subject { get; init; }

    [Parameter("Their sessions.")]
    public string? Session { get; init; }

    [Parameter("Their splits: train, val or test.")]
    public string? Split { get; init; }

    [Parameter("The channels' names.")]
    public string? Channels { get; init; }

    [Parameter("The sampling rate, in Hz.")]
    public string? SamplingRate { get; init; }
}
