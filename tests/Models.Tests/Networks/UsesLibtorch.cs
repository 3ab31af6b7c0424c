namespace SpdBench.Models.Tests.Networks;

/// <summary>
/// Such tests run alone, as a run does in its slot. The lazy device serves one thread, and TorchSharp does not keep the numbers that
/// it passes to an operation from a garbage collection that another thread starts.
/// </summary>
[CollectionDefinition(Name, DisableParallelization = true)]
public sealed class UsesLibtorch
{
    public const string Name = "libtorch";
}
