using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Labels;

/// <summary>A column of a label table, seen as the ids of its rows.</summary>
internal sealed class IdColumn
{
    private const int MaxWords = 40;

    private static readonly string[] IndexHeaders = ["", "UNNAMED 0", "INDEX", "IDX", "ROW"];
    private static readonly string[] MeasureWords =
        ["AGE", "SCORE", "IQ", "FIQ", "WEIGHT", "HEIGHT", "ONSET", "SAMPLE", "LATENCY", "RT", "TIME"];
    private static readonly string[] SubjectWords = ["S", "SUB", "SUBJ", "SUBJECT", "PARTICIPANT"];

    private readonly ILookup<string, LabelRow> _rows;
    private readonly int _longest;

    /// <summary>The word that every id starts with, as in sub-01, which files may lack.</summary>
    private readonly string? _prefix;

    public IdColumn(LabelTable table, int index)
    {
        Index = index;
        Header = table.Header[index];
        var filled = table.Rows.Where(row => row[index].Length > 0).ToArray();
        var cells = Array.ConvertAll(filled, row => index == table.FileColumn ? Stem(row[index]) : row[index]);
        var words = Array.ConvertAll(cells, IdText.Words);
        _rows = filled.Zip(words).ToLookup(pair => string.Join(' ', pair.Second), pair => pair.First);
        _longest = Math.Min(MaxWords, words.Select(id => id.Length).DefaultIfEmpty().Max());
        _prefix = words is [[var start, _, ..], ..] && !IdText.IsNumber(start) && words.All(id => id.Length > 1 && id[0] == start)
            ? start
            : null;
        IsDistinct = 2 * filled.Length > table.Rows.Length && _rows.Count == filled.Length;
        IsText = cells.Any(cell => LabelText.Number(cell) is null);
        IsFractional = cells.Any(cell => LabelText.Number(cell.Replace(',', '.')) is { } number && !double.IsInteger(number));
        IsCounter = cells is ["0" or "1", ..]
            && cells.Index().All(cell => LabelText.Number(cell.Item) == cell.Index + LabelText.Number(cells[0]));
    }

    public int Index { get; }

    public string Header { get; }

    public int Count => _rows.Count;

    public bool IsDistinct { get; }

    public bool IsText { get; }

    /// <summary>Whether it is 0, 1, 2, … or 1, 2, 3, …, which may only number the rows.</summary>
    public bool IsCounter { get; }

    /// <summary>Whether its name and values allow it to hold ids at all. A data frame's index does not.</summary>
    public bool MayHoldIds => Count > 0
        && (IdText.NamesIds(Header) || (IsDistinct && !IsMeasure))
        && !(IsCounter && IndexHeaders.Contains(string.Join(' ', IdText.Words(Header))));

    private bool IsFractional { get; }

    private bool IsMeasure => IsFractional || (!IsText && IdText.Words(Header).Intersect(MeasureWords).Any());

    /// <summary>The rows whose id is the whole text.</summary>
    public LabelRow[] Equal(string text)
    {
        var key = string.Join(' ', IdText.Words(text));
        return [.. _rows[key].Any() ? _rows[key] : _rows[$"{_prefix} {key}"]];
    }

    /// <summary>The rows whose id stands in the text. An id that is only part of a longer one there does not count.</summary>
    public LabelRow[] Within(string text)
    {
        if (Equal(text) is { Length: > 0 } exact)
        {
            return exact;
        }

        var words = IdText.Words(text);
        var found = Within(words, "");
        return found.Length == 0 && SubjectWords.Contains(_prefix) ? Within(words, $"{_prefix} ") : found;
    }

    private static string Stem(string path) => path.Split('/', '\\')[^1].Split('.')[0];

    private LabelRow[] Within(string[] words, string prefix)
    {
        var found = new List<LabelRow>();
        var reached = 0;
        for (var start = 0; start < words.Length; start++)
        {
            for (var end = Math.Min(words.Length, start + _longest); end > Math.Max(start, reached); end--)
            {
                var key = prefix + string.Join(' ', words[start..end]);
                if (_rows.Contains(key))
                {
                    found.AddRange(_rows[key]);
                    reached = end;
                }
            }
        }

        return [.. found.Distinct()];
    }
}
