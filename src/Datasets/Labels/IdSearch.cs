using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Labels;

/// <summary>
/// Finds the column of a label table that tells which sample each row is about: by its name, or else by its values.
/// </summary>
/// <param name="first">The samples of the first file, whose content may hold ids that the paths do not.</param>
internal sealed class IdSearch(LabelTable table, IReadOnlyList<DataFile> files, JoinedSample[] first, bool subjectIsNamed)
{
    /// <summary>Values that may be no ids at all must match for this share of the samples, and for so many.</summary>
    private const double ConvincingShare = 0.9;
    private const int ConvincingCount = 5;

    private readonly Lazy<NameWords> _names = new(() => new NameWords(files));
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

        var candidates = new List<Candidate>();
        foreach (var column in Columns.Where(column => !subjectIsNamed || column.Index == subjectColumn || column.IsText))
        {
            if (column.MayHoldIds || (subjectIsNamed && column.Index == subjectColumn && column.Count > 0))
            {
                candidates.AddRange(Candidates(column).Where(candidate => !CountsFromOtherStart(column, candidate)));
            }
            else if (column.MayHoldOddIds)
            {
                candidates.AddRange(Candidates(column).Where(candidate => candidate.IsConvincing));
            }
        }

        return Best([.. candidates]) ?? bySubject ?? byFile;
    }

    /// <summary>Rows counted from 1 beside files counted from 0, or the other way round, are in the files' order.</summary>
    private bool CountsFromOtherStart(IdColumn column, Candidate candidate)
    {
        bool IsShiftedBy(int shift) => candidate.Rows.Index()
            .All(found => found.Item.FirstOrDefault() == table.Rows.ElementAtOrDefault(found.Index + shift));
        return column.IsCounter && !subjectIsNamed && !IdText.NamesSubjects(column.Header)
            && candidate.Rows.Length == table.Rows.Length
            && (IsShiftedBy(1) || IsShiftedBy(-1));
    }

    /// <summary>The subjects 1 and 2 are also found among the trials 1 to 40.</summary>
    private bool NumbersSamples(IdColumn column, Candidate candidate) =>
        !subjectIsNamed && !IdText.NamesSubjects(column.Header)
        && (column.IsCounter || IdText.NamesTrials(column.Header))
        && first.Length > 1
        && 2 * candidate.Rows.SelectMany(rows => rows).Distinct().Count() <= table.Rows.Length;

    /// <summary>Numbers in the data that are not named as ids may be anything, and small ones match any counter.</summary>
    private bool IsNoChance(string name, IdColumn column, Candidate candidate)
    {
        var values = first[0].Part!.Ids[name];
        if (IdText.NamesIds(name) || values.Any(value => LabelText.Number(value) is null))
        {
            return true;
        }

        static string Singular(string header) => LabelText.Key(header.Split('.')[^1]).TrimEnd('S');
        var isNamedAlike = Singular(name) == Singular(column.Header);
        return values.Min(LabelText.Number) > table.Rows.Length
            ? isNamedAlike || candidate.IsConvincing
            : isNamedAlike && files.Count == 1;
    }

    private IEnumerable<Candidate> Candidates(IdColumn column)
    {
        if (HasSubjects)
        {
            IEnumerable<LabelRow> Find(JoinedSample sample) =>
                RowFinder.OfSession(column.Within(RowFinder.SubjectOf(sample)), sample);
            var finder = new RowFinder(column.Name, "the subjects", Find, sample => $"subject '{RowFinder.SubjectOf(sample)}'");
            finder = finder with { PerFile = _subjectsInPaths };
            if (Try(column, finder, WithSubjects, RowFinder.SubjectOf) is { IsShared: false } candidate
                && !NumbersSamples(column, candidate))
            {
                yield return candidate;
            }
        }

        foreach (var name in first[0].Part!.Ids.Keys)
        {
            string Id(JoinedSample sample) => sample.Part!.Ids.TryGetValue(name, out var ids) ? ids[sample.Index] : "";
            var finder = new RowFinder(
                column.Name, $"'{name}' in the data", sample => column.Equal(Id(sample)), sample => $"{name} '{Id(sample)}'");
            if (Try(column, finder with { SubjectColumn = SubjectColumn(column) }, first, Id) is { } candidate
                && IsNoChance(name, column, candidate))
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
        var namesSubjects = IdText.NamesSubjects(column.Header) || subjectIsNamed;
        IEnumerable<LabelRow> Find(JoinedSample sample) =>
            RowFinder.OfSession(column.Within(_names.Value.TextFor(column, sample.File, namesSubjects)), sample);
        var finder = new RowFinder(column.Name, "the files' names", Find, _ => "this file")
        {
            PerFile = true,
            NameColumn = column.Index,
        };
        string Owner(JoinedSample sample) => _subjectsInPaths ? RowFinder.SubjectOf(sample) : sample.File.Path;
        if (Try(column, finder, _files, Owner) is not { } candidate)
        {
            return null;
        }

        // A number in a file's name may as well count runs, and a column of numbers may as well count trials.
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

        var owners = samples.Zip(rows)
            .Where(pair => pair.Second.Length > 0)
            .GroupBy(pair => pair.Second[0], pair => owner(pair.First));
        var namedAsIds = IdText.NamesSubjects(column.Header) || (IdText.NamesIds(column.Header) && !column.IsCounter);
        return new Candidate(finder, samples, rows)
        {
            IsShared = owners.Any(group => group.Distinct().Skip(1).Any()),
            Merit = (
                namedAsIds || column.IsText, rows.All(own => own.All(row => row.Agrees(own[0]))), (double)found / samples.Length),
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

        public bool IsConvincing => Samples.Length >= ConvincingCount && Merit.Found >= ConvincingShare;

        /// <summary>Compared in this order.</summary>
        public (bool LooksLikeIds, bool Consistent, double Found) Merit { get; init; }
    }
}
