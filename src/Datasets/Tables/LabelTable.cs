using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Tables;

/// <summary>Labels kept apart from the samples. Rows are joined by file name; without that column by subject; without either, in order.</summary>
internal sealed class LabelTable
{
    private readonly string _path;
    private readonly Row[] _rows;
    private readonly ILookup<string, Row> _byFile;
    private readonly ILookup<string, Row> _bySubject;
    private readonly HashSet<Row> _used = [];

    private LabelTable(string path, Row[] rows)
    {
        (_path, _rows) = (path, rows.Length > 0 ? rows : throw new InputException("it holds no labels.", new Place(path)));
        _byFile = rows.Where(row => row.File is not null).ToLookup(row => row.File![^1]);
        _bySubject = rows.Where(row => row.Tags.ContainsKey(Tag.Subject)).ToLookup(row => SubjectKey(row.Tags[Tag.Subject]));
    }

    public bool HasLabels => _rows[0].Tags.ContainsKey(Tag.Label);

    public static LabelTable Read(string path, DatasetSpec spec) => InputException.At(new Place(path), () =>
    {
        if (path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase))
        {
            return new LabelTable(path, [.. NumpyFile.ReadArray(path).Texts().Select((label, index) => new Row(index + 1, null, new() { [Tag.Label] = label }))]);
        }

        var names = spec.Columns ?? new();
        var table = names.Open(path);
        var (file, columns) = (names.FileColumn(table), names.TagColumns(table, strict: true));
        if (!columns.ContainsKey(Tag.Label) && columns.Count + (file is null ? 0 : 1) < 2)
        {
            throw new InputException($"no column is named label, class or target; there are: {LabelText.List(table.Header)}. Name the right one under 'columns: {{label: …}}'.", new Place(path, table.HeaderLine));
        }

        return new LabelTable(path, [.. table.Rows.Select(row => new Row(
            row.Line,
            file is { } column ? Segments(row[column]) : null,
            columns.ToDictionary(entry => entry.Key, entry => ColumnNames.Cell(table, row, entry.Value, entry.Key == Tag.Label && spec.Task == TaskKind.Regression))))]);
    });

    /// <summary>Adds what the table says of a sample to its tags.</summary>
    /// <param name="position">The sample's number among all that were read, from 0.</param>
    /// <returns>The row's place, for a message.</returns>
    public string Apply(DataFile file, int position, Dictionary<Tag, string> tags)
    {
        var bySubject = _byFile.Count == 0 && _bySubject.Count > 0 && tags.ContainsKey(Tag.Subject);
        var row = bySubject ? One(OfSubject(tags), $"subject '{tags[Tag.Subject]}'")
            : _byFile.Count > 0 ? One(OfFile(file.Path), "this file")
            : _bySubject[SubjectKey(Path.GetFileNameWithoutExtension(file.Path))].ToArray() is { Length: > 0 } named ? One(named, "this file")
            : _rows.ElementAtOrDefault(position) is { } next && (_bySubject.Count == 0 || file.IsOnlyOne) ? next
            : throw new InputException($"{_path} cannot be joined to it. Give the table a 'file' column, or a 'subject' column and put {{subject}} in 'files', or one row for each sample.");
        _used.Add(row);
        foreach (var (tag, text) in row.Tags.Where(entry => !(bySubject && entry.Key == Tag.Subject)))
        {
            tags[tag] = text;
        }

        return $"line {row.Line} of {Path.GetFileName(_path)}";
    }

    public void Finish(int samples, WarningList warnings)
    {
        if (_byFile.Count + _bySubject.Count == 0 && samples != _rows.Length)
        {
            throw new InputException($"it has {_rows.Length:N0} labels, and there are {samples:N0} samples. Give it one row for each, or a 'file' column.", new Place(_path));
        }

        foreach (var row in _rows.Except(_used))
        {
            warnings.Count($"rows of {Path.GetFileName(_path)} that match no sample", $"line {row.Line}");
        }
    }

    private static string[] Segments(string path) =>
        [.. Accents.Composed(path).Split('/', '\\').Where(segment => segment is not ("" or "." or "..")).Select(LabelText.Key).DefaultIfEmpty("")];

    /// <summary>BIDS writes <c>sub-01</c> for what a path's capture calls <c>01</c>.</summary>
    private static string SubjectKey(string subject) => LabelText.Key(subject.StartsWith("sub-", StringComparison.OrdinalIgnoreCase) ? subject[4..] : subject);

    /// <summary>The rows that share the longest ending with the path, with its extension or without.</summary>
    private Row[] OfFile(string path)
    {
        var matches = new[] { path, Path.ChangeExtension(path, null) }.Select(Segments)
            .SelectMany(own => _byFile[own[^1]].Select(row => (Row: row, Shared: Enumerable.Reverse(row.File!).Zip(Enumerable.Reverse(own)).TakeWhile(pair => pair.First == pair.Second).Count())))
            .ToArray();
        var longest = matches.Select(match => match.Shared).DefaultIfEmpty().Max();
        return [.. matches.Where(match => match.Shared == longest).Select(match => match.Row)];
    }

    private Row[] OfSubject(Dictionary<Tag, string> tags) => [.. _bySubject[SubjectKey(tags[Tag.Subject])].Where(row =>
        !row.Tags.TryGetValue(Tag.Session, out var session) || !tags.TryGetValue(Tag.Session, out var own) || LabelText.Key(session) == LabelText.Key(own))];

    private Row One(Row[] rows, string what)
    {
        var first = rows.FirstOrDefault() ?? throw new InputException($"{_path} has no row for {what}. Add one, or narrow 'files'.");
        return rows.FirstOrDefault(row => !row.Tags.SequenceEqual(first.Tags)) is { } other
            ? throw new InputException($"lines {first.Line} and {other.Line} of {_path} both fit {what}, and they differ. Remove one, or give the files' folders too.")
            : first;
    }

    private sealed record Row(int Line, string[]? File, Dictionary<Tag, string> Tags);
}
