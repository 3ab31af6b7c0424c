namespace SpdBench.Storage.Model;

/// <summary>
/// The search of one training set of a sweep. Its trials, and its winner's runs, are among the sweep's runs.
/// </summary>
public sealed class SearchEntity
{
    public required string Id { get; init; }

    public required string SweepId { get; init; }

    /// <summary>Its place among the sweep's searches.</summary>
    public int Number { get; init; }

    /// <summary><see cref="Sweeps.Searches.PlannedSearch"/> as JSON.</summary>
    public required string Plan { get; init; }

    /// <summary><see cref="Sweeps.Searches.SearchReport"/> as JSON.</summary>
    public required string Report { get; set; }

    /// <summary>Whether the winner's runs have taken their places.</summary>
    public bool Decided { get; set; }

    /// <summary>The most trials' runs that it may still queue.</summary>
    public int RunsToCome { get; set; }

    /// <summary>Rises when some of its runs end.</summary>
    public long Changes { get; set; }

    /// <summary>
    /// The value of <see cref="Changes"/> that <see cref="Report"/> has taken in. A step is due while it lags.
    /// </summary>
    public long ChangesSeen { get; set; }

    /// <summary>The sweep's revision when <see cref="Report"/> last changed.</summary>
    public long Revision { get; set; }

    public static string IdOf(string sweepId, int number) => $"{sweepId}-{number}";
}
