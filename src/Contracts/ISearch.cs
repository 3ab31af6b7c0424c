namespace SpdBench.Contracts;

/// <summary>Drives one search, whose id is its key.</summary>
[Alias("search")]
public interface ISearch : IGrainWithStringKey
{
    /// <summary>Takes in the results that have come, and queues what follows from them. It may be repeated.</summary>
    /// <returns>Whether another step is due already, as when the trials that it asked for had results.</returns>
    [Alias("advance")]
    Task<bool> AdvanceAsync();
}
