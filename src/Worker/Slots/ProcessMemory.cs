using System.Globalization;

namespace SpdBench.Worker.Slots;

/// <summary>What Linux says of memory. Elsewhere there is no use and no limit.</summary>
internal static class ProcessMemory
{
    /// <summary>cgroup v1 writes "no limit" as a number near 2⁶³.</summary>
    private const long Unlimited = 1L << 60;

    /// <summary>Without mapped files, such as data sets, which the system can drop and read again.</summary>
    public static long Of(int id) =>
        Read($"/proc/{id}/statm").Split(' ') is [_, var resident, var fileBacked, ..]
            ? (Number(resident) - Number(fileBacked)) * Environment.SystemPageSize ?? 0
            : 0;

    /// <summary>With its descendants, such as an external program. A slot starts those from its main thread.</summary>
    public static long OfTree(int id) =>
        Of(id) + Read($"/proc/{id}/task/{id}/children").Split(' ').Select(Number).OfType<long>()
            .Sum(child => OfTree((int)child));

    /// <summary>
    /// The tightest limit of this process's control group and those above it; null when there is none.
    /// </summary>
    /// <param name="root">Stands for <c>/</c>.</param>
    public static long? ContainerLimit(string root = "/")
    {
        var limits = new List<long?>();
        foreach (var line in Read(Path.Combine(root, "proc/self/cgroup")).Split('\n'))
        {
            if (line.Split(':', 3) is [_, var controller and ("" or "memory"), var group])
            {
                var file = controller == "" ? "memory.max" : "memory.limit_in_bytes";
                var steps = group.Split('/', StringSplitOptions.RemoveEmptyEntries);
                limits.AddRange(Enumerable.Range(0, steps.Length + 1).Select(depth =>
                    Number(Read(Path.Combine([root, "sys/fs/cgroup", controller, .. steps[..depth], file])))));
            }
        }

        return limits.Where(limit => limit < Unlimited).Min();
    }

    private static long? Number(string text) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : null;

    private static string Read(string path)
    {
        var text = "";
        BestEffort.Try(() => text = File.Exists(path) ? File.ReadAllText(path) : "");
        return text;
    }
}
