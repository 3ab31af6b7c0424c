using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Labels;

/// <summary>Gives the samples of some files what one label table says of them.</summary>
/// <param name="paired">Whether it is one of many tables, each for its own recordings.</param>
internal sealed class LabelJoin(LabelTable table, IReadOnlyList<DataFile> files, DatasetSpec spec, bool paired, ReadingLog log)
{
    private readonly HashSet<LabelRow> _used = [];
    private readonly HashSet<LabelRow> _usedForTrials = [];
    private RowFinder? _finder;
    private OrderJoin? _order;
    private LabelRow[]? _rowsOfFile;
    private bool _usesOneHot;

    public bool HasLabels => table.HasLabels;

    public bool GaveLabels => table.Rows[0].Tags.ContainsKey(Tag.Label) || _usesOneHot;

    /// <summary>
    /// Comes before a file's samples. The way of joining is settled at the first file, whose content may hold ids.
    /// </summary>
    public void Open(DataFile file, Part part, Func<int, Dictionary<Tag, string>> tagsOf)
    {
        _rowsOfFile = null;
        if (_finder is not null || _order is not null)
        {
            return;
        }

        JoinedSample[] samples =
            [.. Enumerable.Range(0, part.Count).Select(index => new JoinedSample(file, part, index, tagsOf(index)))];
        var search = new IdSearch(table, files, samples, subjectIsNamed: spec.Columns?.Subject is not null);
        _finder = spec.Join is null ? search.Find() : null;
        _order = _finder is null ? new OrderJoin(table, files, paired, log.Warnings) : null;
        if (spec.Join is null)
        {
            _order?.Check([.. search.Columns]);
        }

        // Columns of zeros and ones may as well code the sex, so they never overrule classes that the samples have.
        var onlyMarksTrials = spec.Events?.Values.Distinct().Count() == 1;
        _usesOneHot = table.OneHotColumns.Length > 0 && (!samples[0].Tags.ContainsKey(Tag.Label) || onlyMarksTrials);
        log.Note(Description.Labels, Describe());
    }

    /// <summary>Adds what the table says of a sample to its tags.</summary>
    /// <returns>The row's place, for a message.</returns>
    public string Apply(JoinedSample sample)
    {
        var row = _order?.RowOf(sample) ?? Find(_finder!, sample);
        var keepsSubject = _finder is { OverrulesSubject: false } && sample.Tags.ContainsKey(Tag.Subject);
        foreach (var (tag, text) in row.Tags.Where(entry => !(keepsSubject && entry.Key == Tag.Subject)))
        {
            sample.Tags[tag] = text;
        }

        if (_finder?.SubjectColumn is { } column)
        {
            sample.Tags.TryAdd(Tag.Subject, row[column]);
        }

        if (_usesOneHot)
        {
            sample.Tags[Tag.Label] = row.OneHotLabel!;
        }

        return $"line {row.Line} of {table.Name}";
    }

    public void Finish()
    {
        _order?.Finish();
        foreach (var row in _finder is null ? [] : table.Rows.Except(_used))
        {
            log.Warnings.Count($"rows of {table.Name} that match no sample", $"line {row.Line}");
        }
    }

    private LabelRow Find(RowFinder finder, JoinedSample sample)
    {
        var part = sample.Part!;
        var perFile = finder.PerFile && !part.Tags.ContainsKey(Tag.Session) && spec.ByPosition?.Session is null;
        var rows = perFile ? _rowsOfFile : null;
        if (rows is null)
        {
            rows = [.. finder.Find(sample)];
            _used.UnionWith(rows);
            var first = rows.FirstOrDefault() ?? throw new InputException(
                $"{table.Path} has no row for {finder.Sought(sample)} in its column '{finder.Column}'. Add one, or narrow 'files'.");
            var other = rows.FirstOrDefault(row => !row.Agrees(first));

            // The rows of one file's trials cannot be those of another's too.
            if (other is not null && !(perFile && rows.Length == part.Trials && rows.All(_usedForTrials.Add)))
            {
                throw new InputException(
                    $"lines {first.Line} and {other.Line} of {table.Path} both fit {finder.Sought(sample)}, and they differ. "
                    + CureForTwoRows(sample, finder.NameColumn is { } ids && first[ids] != other[ids]));
            }

            rows = _rowsOfFile = other is null ? [first] : InTrialOrder(rows);
        }

        // A file may have a row for each of its trials.
        return rows.Length == 1 ? rows[0] : rows[part.PlaceOf(sample.Index)];
    }

    private string CureForTwoRows(JoinedSample sample, bool idsDiffer)
    {
        if (idsDiffer)
        {
            return "Its name holds both their ids; put {subject} in 'files' where the id stands.";
        }

        var hasSession = sample.Tags.ContainsKey(Tag.Session);
        return (hasSession, table.TagColumns.ContainsKey(Tag.Session)) switch
        {
            (true, true) => "Remove one, or give the table a 'file' column.",
            (true, false) => "Remove one, or name the column that tells their sessions apart under 'columns: {session: …}'.",
            (false, true) => "If they are for different sessions, put {session} in 'files'; else remove one.",
            _ => "Remove one, give the files' folders too, "
                + "or tell them apart by {session} in 'files' and 'columns: {session: …}'.",
        };
    }

    private LabelRow[] InTrialOrder(LabelRow[] rows)
    {
        if (TrialNumbers.OutOfOrder(table, rows) is not { } numbers)
        {
            log.Note(Description.Labels, "in order within a file");
            return rows;
        }

        log.Note(Description.Labels, $"by '{numbers.Column}' within a file");
        return numbers.Sorted ?? throw new InputException(
            $"{table.Path} has a row for each of its trials from line {rows[0].Line} on, "
            + $"but their '{numbers.Column}' does not rise, nor does it count them from 0 or 1. "
            + "Put the rows in the trials' order, and number them so.");
    }

    private string Describe()
    {
        var source = paired ? $"a file for each recording under '{spec.Labels}'" : table.Name;
        var what = _usesOneHot
            ? $"the one-hot columns {LabelText.List(table.OneHotColumns.Select(column => table.Header[column]))} of "
            : table.TagColumns.TryGetValue(Tag.Label, out var label) ? $"the column '{table.Header[label]}' of "
            : table.HasLabels ? ""
            : "subjects, sessions or splits from ";
        var how = _finder is not null ? $"by matching '{_finder.Column}' with {_finder.Against}"
            : files.Count == 1 ? "in order"
            : $"in the {(spec.Join == RowOrder.NumberOrder ? "number" : "name")} order of the files";
        return $"{what}{source}, joined {how}";
    }
}
