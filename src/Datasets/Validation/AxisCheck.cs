using SpdBench.Datasets.Loading;

namespace SpdBench.Datasets.Validation;

/// <summary>
/// Warns when a signal's channels and times look swapped. Nothing in an array or a bare table says which is which.
/// </summary>
internal static class AxisCheck
{
    private const int MinChannelsToJudge = 30;
    private const int MaxCompared = 200;
    private const double ClearDifference = 0.3;

    /// <param name="value">Of a channel at a time, as they are taken now.</param>
    /// <param name="otherAxes">The value of <c>axes</c> that would swap them.</param>
    public static void Run(int channels, int times, Func<int, int, double> value, string otherAxes, DataFileContext file)
    {
        bool IsSmoothAcross() => RunsAcrossChannels(Math.Min(channels, MaxCompared), Math.Min(times, MaxCompared), value);
        var cause = channels > times ? "it has more channels than times"
            : IsSmoothAcross() ? "its values run smoothly across channels and not over time"
            : null;
        if (cause is not null)
        {
            file.Findings.OtherAxes = otherAxes;
            file.Warnings.Count(
                $"files whose axes look swapped; if they are, set 'axes: {otherAxes}', and if not, "
                + "state the present order under 'axes'",
                $"{file.Name} was read as {channels:N0} channels × {times:N0} times, and {cause}");
        }
    }

    /// <summary>Along time, a value is much nearer to the next one than to a distant one. Along channels it seldom is.</summary>
    private static bool RunsAcrossChannels(int channels, int times, Func<int, int, double> value) =>
        channels >= MinChannelsToJudge
        && Smoothness(channels, times, value) is > 2 * ClearDifference and var across
        && across > Smoothness(times, channels, (time, channel) => value(channel, time)) + ClearDifference;

    /// <summary>
    /// One less the ratio of the squared steps between neighbours to those between distant entries, along the first index.
    /// </summary>
    private static double Smoothness(int length, int lines, Func<int, int, double> value)
    {
        var near = 0.0;
        var far = 0.0;
        for (var line = 0; line < lines; line++)
        {
            for (var at = 0; at < length / 2; at++)
            {
                near += Math.Pow(value(at, line) - value(at + 1, line), 2);
                far += Math.Pow(value(at, line) - value(at + (length / 2), line), 2);
            }
        }

        return 1 - (near / far);
    }
}
