using SpdBench.Exports.Plots;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Exports.Tables;

/// <param name="IsWhole">Whether each of its runs has a score.</param>
public sealed record SubjectCell(ScorePoint Point, string Score, bool IsWhole)
{
    /// <summary>Whether no other method is better on this subject.</summary>
    public bool Best { get; init; }

    public string Text => IsWhole ? Score : $"{Score}*";
}

/// <param name="Cells">One for each method; null where it has no score.</param>
public sealed record SubjectLine(string Subject, IReadOnlyList<SubjectCell?> Cells);

/// <summary>Subjects down the side and methods along the top, for one data set and metric.</summary>
public sealed class SubjectTable
{
    private SubjectTable(SweepReport report, ResultTable table, List<ReportRow> methods, string omitted)
    {
        Source = table;
        Methods = methods;
        Omitted = omitted;
        var runs = report.Runs.Where(
            run => run.Unit is not null && run.HeldOut == table.HeldOut && run.Dataset == table.Dataset);
        var subjects = new HashSet<string>();
        var gaps = new HashSet<(string Config, string Subject)>();
        foreach (var run in runs)
        {
            subjects.Add(run.Unit!);
            if (run.Score(table.MetricName) is null)
            {
                gaps.Add((run.Config, run.Unit!));
            }
        }

        var points = methods.ConvertAll(row => row.Points().ToDictionary(point => point.Subject!));
        SubjectCell? CellOf(int column, string subject) => points[column].TryGetValue(subject, out var point)
            ? new(
                point,
                ScoreMetric.Format(table.MetricName, point.Value),
                !gaps.Contains((methods[column].Config, subject)))
            : null;
        Lines = [.. subjects.InNaturalOrder(name => name).Select(
            subject => new SubjectLine(
                subject, WithBest([.. methods.Select((_, column) => CellOf(column, subject))])))];
    }

    /// <summary>The table of the means.</summary>
    public ResultTable Source { get; }

    /// <summary>Those that have a score; of a long table, the best.</summary>
    public IReadOnlyList<ReportRow> Methods { get; }

    public IReadOnlyList<SubjectLine> Lines { get; }

    public string Title => $"{Source.Title}, by {UnitName}";

    public string UnitHeading => Methods[0].UnitHeading;

    internal string UnitName => Methods[0].UnitName;

    internal string Omitted { get; }

    internal bool HasGaps => Lines.Any(line => line.Cells.Any(cell => cell?.IsWhole != true));

    /// <summary>Null unless the table's scores are means over subjects.</summary>
    public static SubjectTable? Of(SweepReport report, ResultTable table)
    {
        var (methods, omitted) = ScorePlots.Shown(table);
        return methods.Count > 0 && methods.TrueForAll(row => row.Over == Spread.Subjects)
            ? new(report, table, methods, omitted)
            : null;
    }

    /// <summary>The last line: a method's mean ± standard deviation over the subjects.</summary>
    public string MeanOf(int column)
    {
        var row = Methods[column];
        var isWhole = Lines.All(line => line.Cells[column]?.IsWhole == true);
        return ScoreMetric.Format(row.Metric, row.Mean, row.Std) + (isWhole ? "" : "*");
    }

    /// <summary>None ends in a full stop.</summary>
    public IEnumerable<string> Notes()
    {
        yield return $"Each {UnitName}'s mean over its folds and seeds, with the best in bold";
        yield return $"The last line is the mean and the standard deviation over the {UnitName}s";
        if (HasGaps)
        {
            yield return "A score with * lacks some of its runs";
        }

        foreach (var note in Source.Exposures().Append(Omitted.Trim(' ', '.')).Where(note => note.Length > 0))
        {
            yield return note;
        }
    }

    private List<SubjectCell?> WithBest(List<SubjectCell?> cells)
    {
        var sign = ScoreMetric.HigherIsBetter(Source.MetricName) ? 1 : -1;
        var best = cells.Count < 2
            ? null
            : cells.Where(cell => cell?.IsWhole == true).MaxBy(cell => sign * cell!.Point.Value);
        return cells.ConvertAll(
            cell => cell is { IsWhole: true } && cell.Score == best?.Score ? cell with { Best = true } : cell);
    }
}
