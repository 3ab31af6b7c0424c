using System.Text.Json.Nodes;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Sweeps.Leaderboards;

/// <summary>The published figures that may stand on a leaderboard, and what a reader must know of them.</summary>
internal sealed class PublishedEntries
{
    private readonly Standing _ours;
    private readonly OutlineDataset _data;
    private readonly List<BoardEntry> _entries = [];
    private readonly List<string> _notes = [];
    private readonly Dictionary<(string Paper, string Method), MethodRecipe?> _recipes = [];

    /// <param name="ours">Any result of the board, for its data and protocol.</param>
    /// <param name="all">Every result on these data, since their sweeps say what a paper calls them.</param>
    public PublishedEntries(Standing ours, IReadOnlyList<Standing> all, IEnumerable<PaperTable> papers, string metric)
    {
        _ours = ours;

        // A sweep on stored data does not know how they were filtered. The sweep that read their files does.
        var preparations = all.Select(each => each.Dataset.Preparation).OfType<JsonObject>();
        _data = ours.Dataset with { Preparation = ours.Dataset.Preparation ?? preparations.FirstOrDefault() };
        foreach (var paper in papers)
        {
            var byName = all.Where(each => each.Paper == paper.Id)
                .Select(each => each.Dataset.Curve?.Dataset ?? each.Dataset.Name);
            var byContent = paper.Recipes.Where(IsCheckedCopy).Select(recipe => recipe.Dataset);
            var names = byName.Concat(byContent).Distinct().Select(PaperTable.Key).ToHashSet();
            var cells = names.Count == 0 ? [] : paper.Cells.Where(cell => cell.Metric == metric);
            var columns = cells.GroupBy(cell => cell.Dataset)
                .Where(column => names.Contains(PaperTable.Key(column.Key)))
                .ToList();
            if (columns is [var column])
            {
                Add(paper, column);
            }
            else if (columns.Count > 1)
            {
                var both = string.Join(" and ", columns.Select(each => each.Key));
                _notes.Add($"{paper.Id} is left out: these data have been taken for its {both}.");
            }
        }
    }

    public IReadOnlyList<BoardEntry> Entries => _entries;

    public IEnumerable<string> Notes => _notes.Distinct();

    /// <summary>Whether a result is of a figure's own method: it has its name, and keeps to its recipe if there is one.</summary>
    public bool IsOfFigure(Standing result, BoardEntry figure) =>
        PaperTable.Key(figure.Name) is var name
        && name == PaperTable.Key(result.Entry.Name)
        && (_recipes[(figure.Paper!, name)] is not { } recipe
            || MethodDepartures.From(recipe, result.Config).All(departure => departure.Weight != Weight.Decisive));

    private bool IsCheckedCopy(DatasetRecipe recipe) => recipe.Expect.Hashes.Contains(_ours.Dataset.Hash);

    private void Add(PaperTable paper, IGrouping<string, PaperCell> column)
    {
        var conditions = paper.Datasets.FirstOrDefault(each => PaperTable.Key(each.Name) == PaperTable.Key(column.Key));
        var recipe = paper.RecipeOf(column.Key);
        foreach (var cell in column)
        {
            var departures = Conditions.Compare(_data, conditions, recipe, cell).ToList();
            var decisive = departures.FindAll(departure => departure.Weight == Weight.Decisive);
            if (decisive.Count > 0)
            {
                _notes.Add($"Figures of {paper.Id} are left out: {NotesOf(decisive)}.");
                continue;
            }

            if (departures.Count > 0)
            {
                _notes.Add($"{paper.Id}: {NotesOf(departures)}.");
            }

            if (cell.Note is not null)
            {
                var methods = column.Where(other => other.Note == cell.Note).Select(other => other.Config);
                _notes.Add($"{paper.Id}, {string.Join(", ", methods)}: {cell.Note.TrimEnd('.')}.");
            }

            _recipes[(paper.Id, PaperTable.Key(cell.Config))] = recipe?.MethodOf(cell.Config);
            var scoring = recipe?.Scoring is { IsClean: false } own && own.Printed == cell.Metric ? own : null;
            if (scoring is not null)
            {
                var certainty = scoring.InReleasedCode ? "are" : "may be";
                _notes.Add($"The figures of {paper.Id} {certainty} {scoring.How}. Ours are clean scores.");
            }

            IEnumerable<string?> caveats =
            [
                recipe is not null && IsCheckedCopy(recipe) ? null : "data not checked",
                recipe is null && conditions?.Protocol is null ? "protocol not checked" : null,
                departures.Exists(departure => departure.Weight > Weight.Noted) ? "other conditions" : null,
                scoring is null ? null : "other scoring",
                cell.Evidence == Evidence.Transcribed ? "transcribed" : null,
                cell.Note is null ? null : "see note",
            ];
            _entries.Add(new(cell.Config, cell.Mean)
            {
                Score = ScoreMetric.Format(cell.Metric, cell.Mean, cell.Std, cell.StandardError),
                Interval = _ours.Noise.IntervalOf(cell),
                Basis = cell.N is { } n ? $"{n} {Json.Word(cell.SpreadOver)}" : null,
                Paper = paper.Id,
                Caveats = [.. caveats.OfType<string>()],
            });
        }
    }

    private static string NotesOf(List<Departure> departures) =>
        string.Join("; ", departures.Select(departure => departure.Note));
}
