using SpdBench.Sweeps;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker.Slots;

/// <summary>All that a slot's process needs for one run. It has no connection but its pipes.</summary>
/// <param name="CheckpointPath">The state that an earlier attempt saved.</param>
/// <param name="StoredFiles">The paths of the job's <see cref="Sweeps.Plans.StoredInputs"/>.</param>
internal sealed record SlotTask(
    Lease Lease,
    string DataPath,
    string? CheckpointPath,
    string Device,
    string CacheFolder,
    string? ProgramsFile,
    double CheckpointSeconds,
    string CheckpointFolder,
    IReadOnlyList<string>? StoredFiles = null);

internal enum Interruption
{
    None,

    /// <summary>Save a checkpoint if the model can, then stop.</summary>
    HandBack,
    Cancel,
}

/// <summary>From a worker to its slot.</summary>
/// <param name="SendingSeconds">How long the run's latest checkpoint took to send.</param>
/// <param name="WarmUp">A programs file whose persistent program the first run will need.</param>
internal sealed record SlotOrder(
    SlotTask? Task = null, Interruption Interruption = Interruption.None, double? SendingSeconds = null, string? WarmUp = null);

/// <summary>From a slot to its worker.</summary>
/// <param name="Checkpoint">The hash of a checkpoint just written.</param>
internal sealed record SlotNews(double? Progress = null, string? Checkpoint = null, Outcome? Outcome = null);

/// <summary>One message to a line, marked so that what native code prints is not taken for one.</summary>
internal static class SlotWire
{
    private const char Mark = '\u001e';

    public static string Write<T>(T message) => Mark + Json.Write(message);

    public static T? Read<T>(string line)
        where T : class => line.IndexOf(Mark) is >= 0 and var start ? Json.Read<T>(line[(start + 1)..]) : null;
}
