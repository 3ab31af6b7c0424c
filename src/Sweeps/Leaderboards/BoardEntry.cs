using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Leaderboards;

/// <summary>A line of a leaderboard: a configuration that was run, or a published figure.</summary>
public sealed record BoardEntry(string Name, double? Mean)
{
    /// <summary>From 1; null for a score that lacks some of its runs.</summary>
    public int? Rank { get; init; }

    /// <summary>With the ± of its row, or the one that was printed.</summary>
    public required string Score { get; init; }

    /// <summary>Of the mean; null where the values say nothing of its noise.</summary>
    public Interval? Interval { get; init; }

    /// <summary>What is behind the mean, such as "12 subjects, 5 seeds".</summary>
    public string? Basis { get; init; }

    /// <summary>Null for a published figure.</summary>
    public BoardSweep? Sweep { get; init; }

    /// <summary>The id of its table; null for a configuration that was run.</summary>
    public string? Paper { get; init; }

    public Exposure? Saw { get; init; }

    /// <summary>A run's mean time.</summary>
    public double? Seconds { get; init; }

    /// <summary>The codes of the checks that are about it.</summary>
    public IReadOnlyList<string> Checks { get; init; } = [];

    /// <summary>A few words each on how it differs from the lines around it.</summary>
    public IReadOnlyList<string> Caveats { get; init; } = [];

    /// <summary>Where it would stand in each published table.</summary>
    public IReadOnlyList<TablePlace> Places { get; init; } = [];
}

/// <param name="Dataset">What that sweep calls the data.</param>
public sealed record BoardSweep(string Id, string Name, string Dataset);

/// <summary>The place of a score among a table's figures, if it were added to them.</summary>
/// <param name="Best">The place of the better end of its interval.</param>
/// <param name="Of">The table's other figures, and this one.</param>
public sealed record TablePlace(string Paper, int Place, int Best, int Worst, int Of);
