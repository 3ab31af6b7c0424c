using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Labels;

/// <summary>
/// A sample that is looking for its row. Before its file has been read, only the path is known, and there is no part.
/// </summary>
internal sealed record JoinedSample(DataFile File, Part? Part, int Index, Dictionary<Tag, string> Tags);

/// <summary>One way of finding a sample's rows in a label table.</summary>
/// <param name="Column">The header of the column that it goes by.</param>
/// <param name="Against">What that column is compared with.</param>
/// <param name="Sought">What a message calls the sample whose row is missing.</param>
internal sealed record RowFinder(
    string Column, string Against, Func<JoinedSample, IEnumerable<LabelRow>> Find, Func<JoinedSample, string> Sought)
{
    /// <summary>Whether all the samples of a file find the same rows.</summary>
    public bool PerFile { get; init; }

    /// <summary>Whether the table's subject, if it has one, takes the place of the sample's own.</summary>
    public bool OverrulesSubject { get; init; }

    /// <summary>The column that gives samples their subject, if nothing else does.</summary>
    public int? SubjectColumn { get; init; }

    /// <summary>The column whose ids are looked for inside the files' names, if that is the way.</summary>
    public int? NameColumn { get; init; }

    /// <summary>By the rows that share the longest ending with the path, with its extension or without.</summary>
    public static RowFinder ByFile(LabelTable table, int column)
    {
        var rows = table.Rows.Select(row => (Row: row, Path: Segments(row[column]))).ToLookup(entry => entry.Path[0]);
        IEnumerable<LabelRow> Find(JoinedSample sample)
        {
            var matches =
                from own in new[] { sample.File.Path, Path.ChangeExtension(sample.File.Path, null) }.Select(Segments)
                from entry in rows[own[0]]
                group entry.Row by entry.Path.Zip(own).TakeWhile(pair => pair.First == pair.Second).Count();
            return matches.MaxBy(group => group.Key)?.Distinct() ?? [];
        }

        return new(table.Header[column], "the files' names", Find, _ => "this file") { PerFile = true, OverrulesSubject = true };
    }

    public static RowFinder BySubject(LabelTable table, int column, bool perFile)
    {
        var rows = table.Rows.ToLookup(row => SubjectKey(row[column]));
        IEnumerable<LabelRow> Find(JoinedSample sample) => OfSession(rows[SubjectKey(SubjectOf(sample))], sample);
        return new(table.Header[column], "the subjects", Find, sample => $"subject '{SubjectOf(sample)}'") { PerFile = perFile };
    }

    public static string SubjectKey(string subject) => Key(subject, "sub-");

    public static string SubjectOf(JoinedSample sample) => sample.Tags.GetValueOrDefault(Tag.Subject, "");

    /// <summary>Those rows that do not name another session than the sample's.</summary>
    public static IEnumerable<LabelRow> OfSession(IEnumerable<LabelRow> rows, JoinedSample sample) =>
        sample.Tags.TryGetValue(Tag.Session, out var own)
            ? rows.Where(row => !row.Tags.TryGetValue(Tag.Session, out var session) || Key(session, "ses-") == Key(own, "ses-"))
            : rows;

    /// <summary>BIDS writes <c>sub-01</c> for what a path's capture calls <c>01</c>.</summary>
    private static string Key(string name, string prefix) =>
        LabelText.Key(name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) ? name[prefix.Length..] : name);

    /// <summary>The parts of a path, the last first.</summary>
    private static string[] Segments(string path)
    {
        var names = path.Split('/', '\\').Where(segment => segment is not ("" or "." or ".."));
        return [.. names.Select(LabelText.Key).Reverse().DefaultIfEmpty("")];
    }
}
