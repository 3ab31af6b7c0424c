using SpdBench.Dashboard.Components.Shared;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Dashboard.Components.Pages.Paper;

/// <summary>One published figure: where it was read, its recipe, and what sweeps found.</summary>
public sealed partial class CellDetails
{
    private const int MaxResults = 5;

    private string? _recipe;

    [Parameter]
    [EditorRequired]
    public PaperTable Table { get; set; } = null!;

    [Parameter]
    [EditorRequired]
    public PaperCell Cell { get; set; } = null!;

    [Parameter]
    public IEnumerable<Reproduction> Results { get; set; } = [];

    [Parameter]
    public EventCallback Reproduce { get; set; }

    [Inject]
    private ISweepPlanner Planner { get; set; } = null!;

    private PaperScoring? Scoring => Table.RecipeOf(Cell.Dataset)?.Scoring;

    private (string, string?)[] Description =>
    [
        ("Source", Table.Source),
        ("Evidence", Cell.Evidence switch
        {
            Evidence.Authors => "read in the authors' own paper, slides or files",
            Evidence.Transcribed => "read in someone else's copy, which could not be held against the paper",
            _ => "the table does not say where it was read",
        }),
        ("Spread", SpreadOf(Cell)),
        ("Best value", ScoreMetric.Format(Cell.Metric, Cell.Max)),
        ("Scored by", Scoring?.Printed == Cell.Metric ? Scoring.How : null),
        ("We assume", Table.RecipeOf(Cell)?.Assumed),
        ("Note", Cell.Note),
    ];

    /// <summary>What its ± is, and what that is over.</summary>
    internal static string SpreadOf(PaperCell cell)
    {
        var kind = cell.StandardError is not null ? "± standard error"
            : cell.Std is not null ? "± standard deviation"
            : "mean";
        return cell.N is { } n ? $"{kind} over {n} {Words.Of(cell.SpreadOver)}" : $"{kind}, n not given";
    }

    protected override void OnParametersSet() => _recipe = Table.RecipeOf(Cell) is null
        ? null
        : Planner.WriteReproduction(Table, new([Cell.Dataset], [Cell.Config], null)).TrimEnd();

    /// <summary>The reason for the verdict, and what neither it nor the figure's description says.</summary>
    private IEnumerable<string> NotesOf(ReportRow row) => row.Notes.Except(Cell.Notes())
        .Where(note => row.Reason?.Contains(note, StringComparison.Ordinal) != true)
        .Prepend(row.Reason ?? "")
        .Where(note => note.Length > 0);
}
