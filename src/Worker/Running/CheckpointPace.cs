namespace SpdBench.Worker.Running;

/// <summary>How long to train between checkpoints: what was asked for, or longer if they cost much.</summary>
internal sealed class CheckpointPace(double leastSeconds)
{
    /// <summary>Training stands still while one is written, and should do so for a tenth of its time at most.</summary>
    private const double PerWriting = 9;

    /// <summary>Sending goes on beside it, and should keep a link and a server busy for a quarter at most.</summary>
    private const double PerSending = 4;

    /// <summary>One stall of a disk or a link must not leave a run unsaved for hours.</summary>
    private const double MostSeconds = 3600;

    public double WritingSeconds { get; set; }

    public double SendingSeconds { get; set; }

    public double PeriodSeconds =>
        Math.Max(
            leastSeconds, Math.Min(MostSeconds, Math.Max(PerWriting * WritingSeconds, PerSending * SendingSeconds)));
}
