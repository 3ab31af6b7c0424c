using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Labels;

/// <summary>Finds the column of a label table that tells which sample each row is about: by its name, or else by its values.</summary>
/// <param name="first">The samples of the first file, whose content may hold ids that the paths do not.</param>
internal sealed class IdSearch(LabelTable table, IReadOnlyList<DataFile> files, JoinedSample[] first, bool subjectIsNamed)
{
    private readonly JoinedSample[] _files = [.. files.Select(file => new JoinedSample(file, null, 0, file.Tags()))];
    private readonly bool _subjectsInPaths = files.All(file => file.Captures.ContainsKey("subject"));

    private bool HasSubjects => first[0].Tags.ContainsKey(Tag.Subject);

    private JoinedSample[] WithSubjects => _subjectsInPaths ? _files : first;

    /// <summary>The columns that say something else of a row than its label.</summary>
    public IEnumerable<IdColumn> Columns => Enumerable.Range(0, table.Header.Count)
        .Except(table.TagColumns.Where(entry => entry.Key is Tag.Label or Tag.Split).Select(entry => entry.Value))
        .Except(table.OneHotColumns)
        .Select(index => new IdColumn(table, index));

    /// <summary>Null if no column fits the samples, and none is named so that it must.</summary>
    public RowFinder? Find()
    {
        var byFile = table.FileColumn is { } fileColumn ? RowFinder.ByFile(table, fileColumn) : null;
        if (byFile is not null && _files.Any(file => byFile.Find(file).Any()))
        {
            return byFile;
        }

        // A column that is only called "id" may number the rows, so its values must win against the other columns'.
        var hasColumn = table.TagColumns.TryGetValue(Tag.Subject, out var subjectColumn);
        var bySubject = hasColumn && HasSubjects ? RowFinder.BySubject(table, subjectColumn, _subjectsInPaths) : null;
        if (bySubject is not null && (subjectIsNamed || IdText.NamesSubjects(bySubject.Column))
            && WithSubjects.Any(sample => bySubject.Find(sample).Any()))
        {
            return bySubject;
        }

        var columns = Columns.Where(column => column.MayHoldIds && (!subjectIsNamed || column.Index == subjectColumn || column.IsText));
        return Best([.. columns.SelectMany(Candidates)]) ?? bySubject ?? byFile;
    }

    private IEnumerable<Candidate> Candidates(IdColumn column)
    {
        if (HasSubjects)
        {
            IEnumerable<LabelRow> Find(JoinedSample sample) => RowFinder.OfSession(column.Within(RowFinder.SubjectOf(sample)), sample);
            var finder = new RowFinder(column.Name, "the subjects", Find, sample => $"subject '{RowFinder.SubjectOf(sample)}'");
            finder = finder with { PerFile = _subjectsInPaths };
            if (Try(column, finder, WithSubjects, RowFinder.SubjectOf) is { IsShared: false } candidate)
            {
                yield return candidate;
            }
        }

        foreach (var name in first[0].Part!.Ids.Keys)
        {
            string Id(JoinedSample sample) => sample.Part!.Ids.TryGetValue(name, out var ids) ? ids[sample.Index] : "";
            var finder = new RowFinder(
                column.Name, $"'{name}' in the data", sample => column.Equal(Id(sample)), sample => $"{name} '{Id(sample)}'");
            if (Try(column, finder with { SubjectColumn = SubjectColumn(column) }, first, Id) is { } candidate)
            {
                yield return candidate;
            }
        }

        if (ByFileName(column) is { } named)
        {
            yield return named;
        }
    }

    private Candidate? ByFileName(IdColumn column)
    {
        IEnumerable<LabelRow> Find(JoinedSample sample) =>
            RowFinder.OfSession(column.Within(Path.ChangeExtension(sample.File.Name, null)), sample);
        var finder = new RowFinder(column.Name, "the files' names", Find, _ => "this file") { PerFile = true };
        string Owner(JoinedSample sample) => _subjectsInPaths ? RowFinder.SubjectOf(sample) : sample.File.Path;
        if (Try(column, finder, _files, Owner) is not { } candidate)
        {
            return null;
        }

        // A number in a file's name may as well count runs, and a column of numbers may as well count trials.
        var namesSubjects = IdText.NamesSubjects(column.Header) || subjectIsNamed;
        var usesFewRows = first.Length > 1 && 2 * candidate.Rows.SelectMany(rows => rows).Distinct().Count() < table.Rows.Length;
        var isOneRowEach = files.Count == 1 && first.Length > 1 && table.Rows.Length == first[0].Part!.Trials;
        var isChance = !column.IsText && !namesSubjects && (candidate.IsShared || usesFewRows);
        if (isOneRowEach || isChance || (candidate.IsShared && _subjectsInPaths))
        {
            return null;
        }

        return candidate.IsShared ? candidate with { Finder = finder with { SubjectColumn = SubjectColumn(column) } } : candidate;
    }

    private static int? SubjectColumn(IdColumn column) => IdText.NamesSubjects(column.Header) ? column.Index : null;

    /// <summary>Null unless half of the samples or more find a row.</summary>
    /// <param name="owner">Samples that differ in this should not share a row.</param>
    private static Candidate? Try(IdColumn column, RowFinder finder, JoinedSample[] samples, Func<JoinedSample, string> owner)
    {
        var rows = Array.ConvertAll(samples, sample => finder.Find(sample).ToArray());
        var found = rows.Count(own => own.Length > 0);
        if (2 * found < samples.Length)
        {
            return null;
        }

        var owners = samples.Zip(rows).Where(pair => pair.Second.Length > 0).GroupBy(pair => pair.Second[0], pair => owner(pair.First));
        var namedAsIds = IdText.NamesSubjects(column.Header) || (IdText.NamesIds(column.Header) && !column.IsCounter);
        return new Candidate(finder, samples, rows)
        {
            IsShared = owners.Any(group => group.Distinct().Skip(1).Any()),
            Merit = (namedAsIds || column.IsText, rows.All(own => own.All(row => row.Agrees(own[0]))), (double)found / samples.Length),
        };
    }

    private RowFinder? Best(Candidate[] candidates)
    {
        if (candidates.MaxBy(candidate => candidate.Merit) is not { } best)
        {
            return null;
        }

        var rival = candidates.FirstOrDefault(other => other.Merit == best.Merit && !Agree(best, other));
        return rival is null ? best.Finder : throw new InputException(
            $"both '{best.Finder.Column}' and '{rival.Finder.Column}' could tell which sample a row is about, "
            + "and they give different labels. "
            + "Name the right one under 'columns: {subject: …}' or 'columns: {file: …}'.",
            new Place(table.Path));
    }

    private bool Agree(Candidate one, Candidate other) =>
        (one.Samples == _files && other.Samples == _files ? _files : first).All(sample =>
            (one.Finder.Find(sample).FirstOrDefault(), other.Finder.Find(sample).FirstOrDefault()) is not ({ } mine, { } theirs)
                || mine.Agrees(theirs));

    /// <param name="Rows">Those that each of the samples finds.</param>
    private sealed record Candidate(RowFinder Finder, JoinedSample[] Samples, LabelRow[][] Rows)
    {
        public bool IsShared { get; init; }

        /// <summary>Compared in this order.</summary>
        public (bool LooksLikeIds, bool Consistent, double Found) Merit { get; init; }
    }
}
