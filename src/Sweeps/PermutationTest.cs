namespace SpdBench.Sweeps;

/// <summary>Runs every configuration again on shuffled labels, to find what it scores by chance.</summary>
/// <param name="How">Completes "The labels are shuffled …".</param>
public sealed record PermutationTest(int Shuffles, string How)
{
    /// <summary>What the runs of one shuffle have for a configuration, which keeps them out of its scores.</summary>
    /// <param name="number">From 1.</param>
    public static string NameOf(string config, int number) => $"{config} [shuffle {number}]";

    public IEnumerable<string> NamesOf(string config) =>
        Enumerable.Range(1, Shuffles).Select(number => NameOf(config, number));
}
