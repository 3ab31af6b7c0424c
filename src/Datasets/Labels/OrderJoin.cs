using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Labels;

/// <summary>Gives rows to samples in order. Nothing would show if that were wrong, so it is refused wherever it is in doubt.</summary>
/// <param name="paired">Whether the table is for one recording, so that a single row can stand for all of it.</param>
internal sealed class OrderJoin(LabelTable table, IReadOnlyList<DataFile> files, bool paired, WarningList warnings)
{
    private readonly HashSet<(string Own, string Given)> _labelPairs = [];

    /// <summary>
    /// Columns that cannot tell a row's file, but of which each file's name holds a value, and so can show a wrong order.
    /// </summary>
    private IdColumn[] _witnesses = [];
    private int _samples;
    private bool _countMatters = true;

    private bool HasOneRowForAll => paired && table.Rows.Length == 1;

    public void Check(IReadOnlyList<IdColumn> columns)
    {
        var ids = columns.Where(column => column.MayHoldIds && (!column.IsCounter || IdText.NamesSubjects(column.Header)));
        if (files.Count == 1 || HasOneRowForAll)
        {
            WarnOfIds(ids);
            return;
        }

        if (ids.FirstOrDefault(column => column.Count > 1 && !IsSession(column)) is { } unmatched)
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

        _witnesses = [.. columns.Where(column => column.MayGroupRows && files.All(file => column.IsIn(Stem(file))))];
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
        if (_witnesses.FirstOrDefault(column => !column.Names(row, Stem(sample.File))) is { } witness)
        {
            throw new InputException(
                $"in order, it would get line {row.Line} of {table.Name}, whose '{witness.Name}' is '{row[witness.Index]}', "
                + "which is not in its name. Give the table a 'file' column, or name its subject and session under 'columns'.");
        }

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

        var own = _labelPairs.CountBy(pair => pair.Own).Count();
        var given = _labelPairs.CountBy(pair => pair.Given).Count();
        if (_labelPairs.Count > Math.Max(own, given))
        {
            warnings.Count(
                "label files that contradict the labels which their samples already had; check that each is the right one",
                table.Name);
        }
    }

    private static string Stem(DataFile file) => Path.ChangeExtension(file.Name, null);

    private bool IsSession(IdColumn column) => table.TagColumns.GetValueOrDefault(Tag.Session, -1) == column.Index;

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
