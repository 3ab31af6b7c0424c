using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Sweeps.Reports;

/// <summary>Holds one row against one published figure, and against its recipe where it has one.</summary>
internal sealed class CellJudge
{
    private readonly RowSource _source;
    private readonly PaperCell _cell;
    private readonly DatasetRecipe? _recipe;
    private readonly PaperScoring? _scoring;
    private readonly RowScores? _published;
    private readonly Difference? _difference;
    private readonly List<Departure> _departures;

    /// <summary>Why the method cannot be checked; null if it can.</summary>
    private readonly string? _unchecked;

    /// <summary>What the recipe assumes; null if the paper says all.</summary>
    private readonly string? _assumed;

    public CellJudge(RowSource source, PaperCell cell, PaperDataset? conditions, DatasetRecipe? recipe)
    {
        _source = source;
        _cell = cell;
        _recipe = recipe;
        _scoring = recipe?.Scoring?.Printed == source.Metric ? recipe.Scoring : null;
        _published = _scoring is { IsClean: false } ? source.Runs.ScoresAsPublished().On(source.Dataset) : null;
        _difference = Difference.Of(UsesPublishedScore ? _published! : source.Scores, cell);

        var method = recipe?.MethodOf(cell.Config);
        _assumed = method?.Assumed;
        _unchecked = method switch
        {
            _ when MethodDepartures.RunsProgram(source.Config.Pipeline) => "an external program does the work",
            null => "the table has no recipe for it",
            _ when MethodDepartures.RunsProgram(method.Pipeline) => "its recipe is an external program",
            _ => null,
        };
        _departures =
        [
            .. Conditions.Compare(source.Dataset, conditions, recipe, cell),
            .. _unchecked is null
                ? MethodDepartures.From(method!, source.Config).Select(departure => _assumed is null ? departure : departure.OfRecipe())
                : MethodDepartures.From(conditions, source.Config),
        ];
    }

    private bool UsesPublishedScore => _scoring is { IsClean: false, InReleasedCode: true };

    private string Assumption => $"the recipe assumes {_assumed}";

    private bool IsComparable => !_departures.Exists(departure => departure.Weight == Weight.Decisive);

    /// <param name="tablePoints">The table's margin.</param>
    /// <param name="sweepPoints">The sweep's, which wins.</param>
    public ReportRow Judge(ReportRow row, double tablePoints, double? sweepPoints)
    {
        var points = sweepPoints ?? tablePoints;
        var byTable = JudgeAt(tablePoints, tablePoints);
        var judgement = points == tablePoints ? byTable : JudgeAt(points, tablePoints);
        return row with
        {
            AsPublished = _published is null ? null : PublishedScore.Of(_source, _published, _scoring!),
            Paper = new(_cell.Mean, _cell.Std, _cell.N, _cell.SpreadOver, _cell.Max, _cell.EpochSeconds)
            {
                StandardError = _cell.StandardError,
                Evidence = _cell.Evidence,
            },
            Difference = _difference?.Value,
            Interval = _difference?.Interval,
            Margin = MarginOf(points),
            Verdict = judgement?.Verdict,
            Reason = judgement?.Reason,
            Caveats = judgement?.Caveats ?? [],
            SeedsToSettle = judgement?.SeedsToSettle,
            AtTableMargin = points == tablePoints ? null : byTable,
            Notes = [.. _departures.Select(departure => departure.Note), .. row.Notes, .. Notes()],
        };
    }

    /// <summary>An error has no points, so its margin is that many percent of the published figure.</summary>
    private double MarginOf(double points) => points / 100 * (ScoreMetric.HigherIsBetter(_source.Metric) ? 1 : _cell.Mean);

    /// <summary>Null while a comparable row waits for its first result.</summary>
    private Judgement? JudgeAt(double points, double tablePoints)
    {
        if (IsComparable && _difference is null && _source.Runs.Pending > 0)
        {
            return null;
        }

        var decision = Decide(MarginOf(points));
        var caveats = MarginCaveat(points, tablePoints).Concat(IsComparable ? Caveats() : []).ToList();
        var reason = string.Join("; ", caveats.Select(caveat => caveat.Explanation).Prepend(decision.Reason));
        return new(
            MarginOf(points), decision.Verdict, reason, caveats.ConvertAll(caveat => caveat.Label), decision.SeedsToSettle);
    }

    private Decision Decide(double margin)
    {
        if (!IsComparable)
        {
            return new(Verdict.NotComparable, NotesOf(Weight.Decisive) + (_assumed is null ? "" : $"; {Assumption}"));
        }

        if (_difference is null)
        {
            return new(
                Verdict.Inconclusive,
                $"no run gave a score{(UsesPublishedScore ? " by the paper's own scoring" : "")}; more seeds would not settle it");
        }

        if (Obstacle() is { } obstacle)
        {
            return new(Verdict.Inconclusive, obstacle);
        }

        // Past the margin, more seeds could only turn it into a miss, and that would be the recipe's.
        return _assumed is not null && _difference.Interval is not null && Verdicts.IsBeyond(_difference.Value, margin)
            ? Decision.OfAssumedMiss(_difference, margin, _source.Metric)
            : Decision.Of(_difference, margin, _source.Metric);
    }

    /// <summary>Why no interval could be trusted, with what would settle it; null if there is no such cause.</summary>
    private string? Obstacle()
    {
        const string NotSeeds = "more seeds would not settle it";
        var runs = _source.Runs;
        if (runs.Failed > 0)
        {
            return $"{ReportBuilder.Count(runs.Failed, "run")} failed, and those that are left may be the easy ones; {NotSeeds}, but mending the failures would";
        }

        if (runs.EmptyFolds > 0)
        {
            return $"{runs.EmptyFolds} of the {runs.Folds} folds have no result; finishing them would settle it";
        }

        if (_source.Unscored > 0)
        {
            return $"some runs have no {_source.Metric}; {NotSeeds}, but test sets that hold every class would";
        }

        if (_source.Dataset.Checks.Any(check => check.Code == Check.SkippedSubjects))
        {
            return $"subjects were skipped; {NotSeeds}, but a protocol that they can fill would";
        }

        if (_difference!.Unpaired > 0)
        {
            return $"{_difference.Unpaired} of the paper's {Json.Word(_cell.SpreadOver)} have no score here; {NotSeeds}, but the same {Json.Word(_cell.SpreadOver)} under the same names would";
        }

        return NotesOf(Weight.Unsettling) is { Length: > 0 } notes
            ? $"{notes}, which moves the mean by more than the interval can know; {NotSeeds}, but the paper's subjects and split would"
            : null;
    }

    private string NotesOf(Weight weight) =>
        string.Join("; ", _departures.Where(departure => departure.Weight == weight).Select(departure => departure.Note));

    private IEnumerable<Caveat> MarginCaveat(double points, double tablePoints)
    {
        var bound = Decision.Bound(MarginOf(points), _source.Metric);
        if (points != tablePoints)
        {
            yield return new(
                $"margin ±{bound}",
                $"the sweep sets a margin of ±{bound}, and the table's is ±{Decision.Bound(MarginOf(tablePoints), _source.Metric)}");
        }
        else if (points > Verdicts.DefaultMargin)
        {
            yield return new($"margin ±{bound}", "the table's margin is wider than usual");
        }
    }

    private IEnumerable<Caveat> Caveats()
    {
        if (_unchecked is not null)
        {
            yield return new("method not checked", $"the method is not checked, since {_unchecked}");
        }

        if (_assumed is not null)
        {
            yield return new("assumed settings", Assumption);
        }

        var isCheckedCopy = _recipe?.Expect.Hashes.Contains(_source.Dataset.Hash) == true;
        if (_recipe is not null && !isCheckedCopy)
        {
            var cause = _recipe.Expect.Hashes.Count == 0
                ? "the recipe knows no checked copy of the data"
                : "the data are not the copy that was checked";
            yield return new("data not checked", cause);
        }

        // On the paper's own data and split, the paper has the same leak.
        if (!isCheckedCopy && _source.Dataset.Checks.Any(check => Check.IsLeak(check.Code)))
        {
            yield return new("leak", "test data reach training, as the checks say");
        }

        if (_departures.Exists(departure => departure.Weight == Weight.Setting))
        {
            yield return new("other settings", NotesOf(Weight.Setting));
        }

        if (UsesPublishedScore)
        {
            yield return new("scored as published", "it rests on the score as published, which the paper's own code computes");
        }
        else if (_source.Pooled && _cell.SpreadOver != Spread.Runs)
        {
            yield return new("pooled", $"our score is pooled, and the paper's is a mean over {Json.Word(_cell.SpreadOver)}");
        }
    }

    private IEnumerable<string> Notes()
    {
        foreach (var note in _cell.Notes())
        {
            yield return note;
        }

        if (_scoring is { IsClean: true } && IsComparable)
        {
            yield return $"the authors score as we do ({_scoring.Source}), so the clean score is also the score as published";
        }

        if (_published is not null
            && IsComparable
            && _source.Runs.Succeeded.Count - _published.Observations.Count is > 0 and var missing)
        {
            yield return $"no score as published for {ReportBuilder.Count(missing, "run")}: only networks record their last epochs, and not in runs "
                + "that were stored before they did. Other seeds, or another home, compute such runs afresh";
        }
    }

    /// <param name="Label">Stands beside the verdict.</param>
    /// <param name="Explanation">Follows its reason.</param>
    private sealed record Caveat(string Label, string Explanation);
}
