using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Labels;

/// <summary>
/// Gives rows to samples in order. Nothing would show if that were wrong, so it is refused wherever it is in doubt.
/// </summary>
/// <param name="paired">Whether the table is for one recording, so that a single row can stand for all of it.</param>
internal sealed class OrderJoin(LabelTable table, IReadOnlyList<DataFile> files, bool paired, WarningList warnings)
{
    private readonly HashSet<(string Own, string Given)> _labelPairs = [];

    /// <summary>The file that each row was given to.</summary>
    private readonly List<DataFile> _owners = [];

    /// <summary>Those that could show a wrong order. Empty if the sweep states the order.</summary>
    private IReadOnlyList<IdColumn> _columns = [];
    private int _samples;
    private bool _countMatters = true;

    private bool HasOneRowForAll => paired && table.Rows.Length == 1;

    public void Check(IReadOnlyList<IdColumn> columns)
    {
        _columns = columns;
        var ids = columns.Where(column => column.MayHoldIds && (!column.IsCounter || IdText.NamesSubjects(column.Header)));
        if (files.Count == 1 || HasOneRowForAll)
        {
            WarnOfIds(ids);
            return;
        }

        // With more rows than files, a column of plain numbers cannot name files, and is most often a measurement.
        bool MayBeMeasured(IdColumn column) =>
            table.Rows.Length > files.Count && !column.IsText && !IdText.NamesIds(column.Header);
        WarnOfIds(ids.Where(MayBeMeasured));
        var blocking = ids.Where(column => !MayBeMeasured(column)).Concat(columns.Where(column => Holds(Tag.Subject, column)));
        if (blocking.FirstOrDefault(column => column.Count > 1 && !Holds(Tag.Session, column)) is { } unmatched)
        {
            var examples = LabelText.List(table.Rows.Select(row => row[unmatched.Index]).Distinct(), 3);
            throw new InputException(
                $"it cannot be joined to the files. Its column '{unmatched.Name}' could identify the rows, "
                + $"but its values ({examples}) "
                + $"cannot be matched with the files' names ({LabelText.List(files.Select(file => file.Name), 3)}). "
                + "Give it a 'file' column, "
                + "or put {subject} in 'files'. If the rows follow the files in order, set 'join: name_order' or 'join: number_order'.",
                new Place(table.Path));
        }

        var counted = NumberOrder.Sort(files);
        if (Enumerable.Range(0, files.Count).FirstOrDefault(index => files[index] != counted[index], -1) is >= 0 and var at)
        {
            string From(IEnumerable<DataFile> order) =>
                string.Join(", ", order.Skip(Math.Max(0, at - 1)).Take(3).Select(file => file.Name));
            throw new InputException(
                $"no column says which file a row is about, and the files' name order ({From(files)}, …) is not their number order "
                + $"({From(counted)}, …). Give it a 'file' column, or set 'join: name_order' or 'join: number_order'.",
                new Place(table.Path));
        }
    }

    public LabelRow RowOf(JoinedSample sample)
    {
        var part = sample.Part!;
        var position = _samples++;
        if (files.Count == 1 || HasOneRowForAll)
        {
            // A recording's labels are for all its trials, so a dropped epoch must not shift the rest.
            _countMatters = false;
            position = HasOneRowForAll ? 0
                : table.Rows.Length == part.Trials ? part.PlaceOf(sample.Index)
                : table.Rows.Length == part.Count ? position
                : throw WrongCount($"{part.Trials:N0}");
        }

        var row = table.Rows.ElementAtOrDefault(position) ?? throw WrongCount("more");
        _owners.Add(sample.File);
        if (sample.Tags.TryGetValue(Tag.Label, out var own) && own.Length > 0 && row.Tags.TryGetValue(Tag.Label, out var given))
        {
            _labelPairs.Add((own, given));
        }

        return row;
    }

    public void Finish()
    {
        if (_countMatters && _samples != table.Rows.Length)
        {
            throw WrongCount($"{_samples:N0}");
        }

        if (_columns.Count > 0 && !HasOneRowForAll)
        {
            CheckRows();
        }

        var own = _labelPairs.CountBy(pair => pair.Own).Count();
        var given = _labelPairs.CountBy(pair => pair.Given).Count();
        if (_labelPairs.Count > Math.Max(own, given))
        {
            warnings.Count(
                "label files that contradict the labels which their samples already had; check that each is the right one",
                table.Name);
        }
    }

    private bool Holds(Tag tag, IdColumn column) => table.TagColumns.GetValueOrDefault(tag, -1) == column.Index;

    private void CheckRows()
    {
        if (files.Count == 1)
        {
            CheckTrialNumbers(table.Rows);
            return;
        }

        new OrderCheck(table, files, _owners).Run(_columns, warnings);
        foreach (var rows in table.Rows.Zip(_owners).GroupBy(pair => pair.Second.Path, pair => pair.First))
        {
            CheckTrialNumbers([.. rows]);
        }
    }

    /// <summary>The samples may have been sorted as the rows were, so the numbers cannot simply be followed.</summary>
    private void CheckTrialNumbers(LabelRow[] rows)
    {
        if (TrialNumbers.OutOfOrder(table, rows) is not { } numbers)
        {
            return;
        }

        if (numbers.Sorted is not null)
        {
            throw new InputException(
                $"its column '{numbers.Column}' numbers the samples, and its rows are in another order. "
                + "Sort them by that column; or, if they are in the samples' order already, set 'join: name_order'.",
                new Place(table.Path, rows[0].Line));
        }

        warnings.Count(
            "files whose labels were joined in order although their trial numbers do not rise; "
            + "if the rows are in the samples' order, set 'join: name_order'",
            $"'{numbers.Column}' from line {rows[0].Line} of {table.Name}");
    }

    /// <summary>The samples of one file have no names, so order is all there is to go by.</summary>
    private void WarnOfIds(IEnumerable<IdColumn> ids)
    {
        if (ids.FirstOrDefault(column => column is { IsDistinct: true, Count: > 1 }) is { } column)
        {
            warnings.Count(
                "label tables joined in order, because nothing in the data matches their ids; "
                + "if the rows are in the samples' order, set 'join: name_order'",
                $"'{column.Name}' in {table.Name}");
        }
    }

    private InputException WrongCount(string samples) => new(
        $"it has {table.Rows.Length:N0} labels, and there are {samples} samples{(files.Count == 1 ? $" in {files[0].Name}" : "")}. "
        + "Give it one row for each, or a column that names the file or subject.",
        new Place(table.Path));
}
