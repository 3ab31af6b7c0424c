namespace SpdBench.Sweeps.Plans;

public sealed record PreparedDataset(string Hash, IReadOnlyList<string> Warnings);
