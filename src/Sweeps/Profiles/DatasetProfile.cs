namespace SpdBench.Sweeps.Profiles;

/// <summary>What a data set looks like, from a bounded number of its samples.</summary>
public sealed record DatasetProfile
{
    /// <summary>Which samples were read, such as "1,500 of the 5,500 samples".</summary>
    public required string Basis { get; init; }

    /// <summary>The classes; for regression, the thirds of the targets.</summary>
    public required IReadOnlyList<string> Groups { get; init; }

    /// <summary>Empty when the data name none.</summary>
    public required IReadOnlyList<string> Subjects { get; init; }

    /// <summary>The rows of a sample that were read; empty for vectors.</summary>
    public IReadOnlyList<string> Channels { get; init; } = [];

    /// <summary>What looks wrong, in sentences.</summary>
    public IReadOnlyList<string> Findings { get; init; } = [];

    /// <summary>What was too large to look at, in sentences.</summary>
    public IReadOnlyList<string> Omissions { get; init; } = [];

    /// <summary>Samples of each subject in each group, of the whole data set.</summary>
    public ValueGrid? Counts { get; init; }

    /// <summary>Each subject's median variance in each channel, in dB from the usual; −∞ where it is flat.</summary>
    public ValueGrid? Power { get; init; }

    /// <summary>Each group's mean matrix, scaled so that the mean of all has a diagonal of ones.</summary>
    public IReadOnlyList<GroupMean> Means { get; init; } = [];

    /// <summary>The mean of all, on the same scale: [channels, channels].</summary>
    public float[] OverallMean { get; init; } = [];

    /// <summary>Each group's mean signal.</summary>
    public ChannelCurves? Responses { get; init; }

    /// <summary>Each group's mean power density, in dB.</summary>
    public ChannelCurves? Spectra { get; init; }

    public SampleMap? Map { get; init; }
}

/// <param name="Values">[rows, columns]; NaN where there is none.</param>
public sealed record ValueGrid(IReadOnlyList<string> Rows, IReadOnlyList<string> Columns, float[] Values);

/// <param name="Values">[channels, channels].</param>
public sealed record GroupMean(string Group, int Samples, float[] Values);

/// <param name="Axis">What <paramref name="At"/> counts, with its unit.</param>
/// <param name="OfGroups">For each of the first groups: [channels, points].</param>
/// <param name="OfAll">[channels, points].</param>
public sealed record ChannelCurves(string Axis, double[] At, IReadOnlyList<GroupCurves> OfGroups, double[] OfAll);

public sealed record GroupCurves(string Group, double[] Values);

/// <summary>The samples along their first two principal components.</summary>
/// <param name="Space">What the components are of.</param>
/// <param name="FirstShare">The share of the variance that the first holds.</param>
public sealed record SampleMap(string Space, double FirstShare, double SecondShare, IReadOnlyList<MapPoint> Points);

/// <param name="Row">In the data set, from 0.</param>
/// <param name="Group">A place in <see cref="DatasetProfile.Groups"/>.</param>
/// <param name="Subject">A place in <see cref="DatasetProfile.Subjects"/>, or 0 if there are none.</param>
public readonly record struct MapPoint(int Row, int Group, int Subject, double X, double Y);
