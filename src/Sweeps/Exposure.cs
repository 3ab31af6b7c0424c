namespace SpdBench.Sweeps;

/// <summary>The most that a model saw of its test subjects.</summary>
public enum ExposureKind
{
    Nothing,
    Unlabelled,
    Labels,

    /// <summary>The data name no subjects, or the model is a program of the user's.</summary>
    Unknown,
}

/// <summary>What a model saw of a subject before it predicted that subject's test samples.</summary>
/// <param name="MinLabels">
/// The fewest labelled samples of a test subject in a fold's training and validation sets; null if the data name no
/// subjects.
/// </param>
/// <param name="Unlabelled">
/// Whether it learned from the test samples, without their labels; null if that is not known.
/// </param>
public sealed record Exposure(int? MinLabels, int? MaxLabels, bool? Unlabelled)
{
    /// <summary>Whether none of those labels is from a session that is tested on.</summary>
    public bool OtherSessions { get; init; }

    public ExposureKind Kind => this switch
    {
        { MaxLabels: > 0 } => ExposureKind.Labels,
        { Unlabelled: true } => ExposureKind.Unlabelled,
        { MaxLabels: 0, Unlabelled: false } => ExposureKind.Nothing,
        _ => ExposureKind.Unknown,
    };

    /// <summary>Completes "Of the test subject, the model saw …".</summary>
    public string Text => (MaxLabels > 0, Unlabelled) switch
    {
        (true, true) => $"{LabelsText} and unlabelled samples",
        (true, false) => LabelsText,
        (true, null) => $"{LabelsText}, and perhaps unlabelled samples",
        (false, true) => "unlabelled samples",
        (false, null) => "perhaps unlabelled samples",
        (false, false) => MaxLabels is null ? "unknown" : "nothing",
    };

    private string LabelsText
    {
        get
        {
            var count = MinLabels == MaxLabels ? $"{MaxLabels}" : $"{MinLabels} to {MaxLabels}";
            return $"{count} label{(count == "1" ? "" : "s")}{(OtherSessions ? " of other sessions" : "")}";
        }
    }
}
