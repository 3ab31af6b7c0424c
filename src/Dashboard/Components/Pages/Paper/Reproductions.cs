using SpdBench.Service;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Dashboard.Components.Pages.Paper;

/// <param name="Row">With the verdict at the table's margin, whatever margin the sweep set.</param>
public sealed record Reproduction(SweepStatus Sweep, ReportRow Row, Verdict Verdict)
{
    /// <summary>Whether it is not known to be of the paper's own method, settings and data.</summary>
    internal bool IsDoubtful =>
        Row.Caveats.Any(caveat => caveat is "other settings" or "leak" or "method not checked" or "data not checked");
}

/// <summary>What recent sweeps found for each cell of a published table.</summary>
public sealed class Reproductions
{
    internal const int MaxSweeps = 50;

    private readonly ILookup<(string, string, string), Reproduction> _byCell;

    private Reproductions(IEnumerable<Reproduction> found, IReadOnlyList<SweepStatus> running)
    {
        _byCell = found.ToLookup(each => PaperTable.Key(each.Row.Dataset, each.Row.Config, each.Row.Metric));
        Running = running;
    }

    /// <summary>The sweeps that are still to bring results.</summary>
    public IReadOnlyList<SweepStatus> Running { get; }

    /// <summary>One for each cell that has a result.</summary>
    public IEnumerable<Verdict> Counted => _byCell.Select(cell => cell.First().Verdict);

    /// <summary>How many of the cells that are reproduced have a doubtful result.</summary>
    public int DoubtfullyReproduced => _byCell.Count(cell => cell.First() is { Verdict: Verdict.Reproduced, IsDoubtful: true });

    /// <summary>Of each cell's latest result; the most favourable would reward trying until it passes.</summary>
    public IReadOnlyList<VerdictCount> Counts => Verdicts.Count(_byCell.Select(cell => cell.First().Row));

    /// <summary>The codes of the checks on the results that are counted.</summary>
    public IEnumerable<string> Checks => _byCell.SelectMany(cell => cell.First().Row.Checks).Distinct();

    /// <summary>The latest first, but those that keep to the recipe before the others, and those that cannot be compared last.</summary>
    public IEnumerable<Reproduction> Of(PaperCell cell) => _byCell[PaperTable.Key(cell.Dataset, cell.Config, cell.Metric)];

    internal static async Task<Reproductions> FindAsync(
        string paper, SweepService sweeps, ReportService reports, CancellationToken cancellation)
    {
        List<Reproduction> found = [];
        var latest = (await sweeps.ListAsync(new(0, MaxSweeps), paper: paper, cancellation: cancellation)).Items;
        foreach (var sweep in latest)
        {
            var rows = (await reports.ReportAsync(sweep.Id, cancellation)).Rows;
            found.AddRange(rows.Where(row => row is { Paper: not null, Mean: not null, Pending: 0 })
                .Select(AtTableMargin)
                .Select(row => new Reproduction(sweep, row, row.Verdict!.Value)));
        }

        return new(
            found.OrderBy(each => each.Verdict == Verdict.NotComparable).ThenBy(each => each.IsDoubtful),
            [.. latest.Where(sweep => sweep.State == SweepState.Running)]);
    }

    private static ReportRow AtTableMargin(ReportRow row) =>
        row.AtTableMargin is { } judgement
            ? row with { Verdict = judgement.Verdict, Reason = judgement.Reason, Caveats = judgement.Caveats }
            : row;
}
