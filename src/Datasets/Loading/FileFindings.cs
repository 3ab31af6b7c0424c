using SpdBench.Datasets.Events;

namespace SpdBench.Datasets.Loading;

/// <summary>
/// What the reader of one file saw besides its samples. Files are read side by side, and their findings joined in order.
/// </summary>
internal sealed class FileFindings
{
    public WarningList Warnings { get; } = new();

    /// <summary>Lines for the description of the data set.</summary>
    public List<(string Topic, string Text)> Notes { get; } = [];

    /// <summary>Every channel in the file.</summary>
    public IReadOnlyList<string> Channels { get; set; } = [];

    public List<(string Channel, string Reason)> LeftOut { get; } = [];

    /// <summary>The variable or column of the file that holds labels.</summary>
    public string? LabelSource { get; set; }

    public EventTally? Events { get; set; }

    /// <summary>The usual size of its values, which only tells their unit.</summary>
    public double? Amplitude { get; set; }

    /// <summary>What to write under <c>axes</c>, if channels and times may have been taken for each other.</summary>
    public string? OtherAxes { get; set; }

    public void Note(string topic, string text)
    {
        if (!Notes.Contains((topic, text)))
        {
            Notes.Add((topic, text));
        }
    }
}
