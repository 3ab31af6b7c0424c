using SpdBench.Sweeps.Runs;
using GroupKey = (string Dataset, string Config, bool HeldOut);

namespace SpdBench.Sweeps.Reports;

/// <summary>
/// A sweep's runs by data set and configuration. A group keeps the rows that were made from it, so the next report of a
/// live sweep reads only the groups that changed. It therefore serves one outline and one published table.
/// </summary>
public sealed class GroupedRuns
{
    /// <summary>Each group's places among the runs, in order.</summary>
    private readonly Dictionary<GroupKey, int[]> _places;

    private GroupedRuns(Dictionary<GroupKey, int[]> places, Dictionary<GroupKey, RunGroup> groups)
    {
        _places = places;
        Groups = groups;
    }

    internal Dictionary<GroupKey, RunGroup> Groups { get; }

    public static GroupedRuns Of(IReadOnlyList<RunRow> runs) => new(
        Enumerable.Range(0, runs.Count)
            .GroupBy(place => KeyOf(runs[place]))
            .ToDictionary(own => own.Key, own => own.ToArray()),
        RunGroup.Of(runs));

    /// <summary>The same sweep, after the runs at some places have changed.</summary>
    public GroupedRuns After(IReadOnlyList<RunRow> runs, IEnumerable<int> changed)
    {
        var groups = new Dictionary<GroupKey, RunGroup>(Groups);
        foreach (var key in changed.Select(place => KeyOf(runs[place])).Distinct())
        {
            groups[key] = RunGroup.Of(_places[key].Select(place => runs[place]))[key];
        }

        return new(_places, groups);
    }

    private static GroupKey KeyOf(RunRow run) => (run.Dataset, run.Config, run.HeldOut);
}
