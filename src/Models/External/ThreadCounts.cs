namespace SpdBench.Models.External;

/// <summary>The variables by which numerical libraries choose their threads. A run has one slot, which is one core.</summary>
internal static class ThreadCounts
{
    private const string WorkersPrefix = "SPDBENCH_WORKER_";

    private static readonly string[] Names = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"];

    /// <summary>A slot's own results must not depend on its worker's settings. Those are set aside for its programs.</summary>
    public static void ForSlot(IDictionary<string, string?> environment)
    {
        foreach (var name in Names)
        {
            environment[WorkersPrefix + name] = environment.TryGetValue(name, out var own) ? own : "1";
            environment[name] = "1";
        }
    }

    /// <summary>What the worker's environment says, or else 1.</summary>
    public static void ForProgram(IDictionary<string, string?> environment)
    {
        foreach (var name in Names)
        {
            if (environment.TryGetValue(WorkersPrefix + name, out var workers))
            {
                environment[name] = workers;
            }

            environment.TryAdd(name, "1");
        }
    }
}
