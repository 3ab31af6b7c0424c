namespace SpdBench.Compatibility.Tests;

/// <summary>What has been promised, one fact to a line. Facts may be added, and never taken back.</summary>
internal static class Snapshot
{
    public static string PathOf(string name) => Repository.File($"tests/Compatibility.Tests/snapshots/{name}");

    /// <param name="complete">Whether a new fact must be recorded too.</param>
    public static void Holds(string name, IEnumerable<string> facts, bool complete = true)
    {
        var current = facts.ToHashSet();
        var promised = File.Exists(PathOf(name)) ? File.ReadAllLines(PathOf(name)) : [];
        if (Environment.GetEnvironmentVariable("SPDBENCH_UPDATE_SNAPSHOTS") == "1")
        {
            File.WriteAllLines(PathOf(name), promised = [.. promised.Union(current).Order(StringComparer.Ordinal)]);
        }

        var (broken, added) = (promised.Except(current).ToList(), current.Except(promised).ToList());
        Assert.NotEmpty(promised);
        Assert.True(broken.Count == 0, $"A breaking change: these lines of {name} are no longer true.\n{string.Join('\n', broken.Take(40))}");
        Assert.True(!complete || added.Count == 0, $"These are not in {name} yet; SPDBENCH_UPDATE_SNAPSHOTS=1 adds them.\n{string.Join('\n', added.Take(40))}");
    }
}
