using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Epoching;

/// <summary>Warns of what will trouble a pipeline later, while the cause can still be named.</summary>
internal static class SignalTraps
{
    public const string Shrink = "Give 'covariances' a shrinkage estimator, such as oas.";

    public static void Check(Recording recording, DataShape shape, DataFileContext file)
    {
        if (shape.Dims is [var channels, var times] && channels >= times)
        {
            file.Warnings.Add($"an epoch has {channels} channels but only {times} time samples, which makes covariances singular. {Shrink} Fewer channels or a longer 'window' also cure it.");
        }

        foreach (var bad in recording.Bads.Where(name => file.Spec.Channels is null && ChannelNames.Find(file.Spec.Bads ?? [], name) is null))
        {
            file.Warnings.Count("channels kept although their file marks them as bad; list them under 'bads' to leave them out", $"'{bad}' in {file.Name}");
        }
    }
}
