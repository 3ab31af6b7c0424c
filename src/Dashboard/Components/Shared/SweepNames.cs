using SpdBench.Service;

namespace SpdBench.Dashboard.Components.Shared;

/// <summary>The sweeps that a list offers to choose from.</summary>
internal static class SweepNames
{
    /// <summary>The latest hundred, and any older ones that are chosen already.</summary>
    public static async Task<List<SweepStatus>> RecentAsync(
        SweepService service, IEnumerable<string> chosen, CancellationToken cancellation)
    {
        var sweeps = (await service.ListAsync(new(), cancellation: cancellation)).Items.ToList();
        foreach (var id in chosen.Except(sweeps.ConvertAll(sweep => sweep.Id)))
        {
            sweeps.Add(await service.StatusAsync(id, cancellation));
        }

        return sweeps;
    }

    /// <summary>By id; a name that several have is followed by its id.</summary>
    public static Dictionary<string, string> Labels(List<SweepStatus> sweeps) =>
        sweeps.ToDictionary(
            sweep => sweep.Id,
            sweep => sweeps.Count(other => other.Name == sweep.Name) > 1 ? $"{sweep.Name} ({sweep.Id})" : sweep.Name);
}
