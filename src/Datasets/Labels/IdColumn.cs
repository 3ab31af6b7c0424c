using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Labels;

/// <summary>A column of a label table, seen as the ids of its rows.</summary>
internal sealed class IdColumn
{
    private const int MaxWords = 40;
    private const int LongIdDigits = 3;

    /// <summary>Positions in a recording are further apart than this, and ids seldom are.</summary>
    private const int MinPositionStep = 10;

    private static readonly string[] IndexHeaders = ["", "UNNAMED 0", "INDEX", "IDX", "ROW"];
    private static readonly string[] MeasureWords =
    [
        "AGE", "SCORE", "IQ", "FIQ", "VIQ", "PIQ", "WEIGHT", "HEIGHT", "ONSET", "OFFSET", "LATENCY", "RT", "TIME", "DURATION",
        "MS", "SECONDS", "MINUTES", "HOURS", "DAYS", "WEEKS", "MONTHS", "YEARS", "CONFIDENCE",
        "RATING", "DOSE", "VOLUME", "TOTAL",
    ];

    private static readonly string[] SubjectWords = ["S", "SUB", "SUBJ", "SUBJECT", "PARTICIPANT"];

    private readonly ILookup<string, LabelRow> _rows;
    private readonly Dictionary<LabelRow, string> _keys;
    private readonly int _longest;

    public IdColumn(LabelTable table, int index)
    {
        Index = index;
        Header = table.Header[index];
        var filled = table.Rows.Where(row => row[index].Length > 0).ToArray();
        var cells = Array.ConvertAll(filled, row => row[index]);
        var stems = Array.ConvertAll(cells, Stem);
        cells = cells.All(IdText.IsFileName) && stems.Distinct().Count() == cells.Distinct().Count() ? stems : cells;
        var words = Array.ConvertAll(cells, IdText.Words);
        _keys = filled.Zip(words).ToDictionary(pair => pair.First, pair => string.Join(' ', pair.Second));
        _rows = filled.ToLookup(row => _keys[row]);
        _longest = Math.Min(MaxWords, words.Select(id => id.Length).DefaultIfEmpty().Max());
        Prefix = words is [[var start, _, ..], ..] && !IdText.IsNumber(start) && words.All(id => id.Length > 1 && id[0] == start)
            ? start
            : null;
        IsDistinct = 2 * filled.Length > table.Rows.Length && _rows.Count == filled.Length;
        IsMostlyDistinct = 2 * filled.Length > table.Rows.Length && 4 * _rows.Count >= 3 * filled.Length;
        IsNumbered = words.All(id => id.Length == (Prefix is null ? 1 : 2) && IdText.IsNumber(id[^1]));
        HasLongIds = IsNumbered && words.All(id => id[^1].Length >= LongIdDigits);
        IsText = cells.Any(cell => LabelText.Number(cell) is null);
        IsFractional = cells.Any(cell => LabelText.Number(cell.Replace(',', '.')) is { } number && !double.IsInteger(number));
        HoldsPositions = IdText.Words(Header).Contains("SAMPLE")
            && cells.Zip(cells.Skip(1))
                .All(step => LabelText.Number(step.Second) - LabelText.Number(step.First) > MinPositionStep);
        IsCounter = cells is ["0" or "1", ..]
            && cells.Index().All(cell => LabelText.Number(cell.Item) == cell.Index + LabelText.Number(cells[0]));
    }

    public int Index { get; }

    public string Header { get; }

    /// <summary>What messages call it.</summary>
    public string Name => Header.Length > 0 ? Header : $"column {Index + 1}";

    public int Count => _rows.Count;

    public bool IsDistinct { get; }

    public bool IsText { get; }

    /// <summary>The word that every id starts with, as in sub-01, which files may lack.</summary>
    public string? Prefix { get; }

    /// <summary>Whether each id is one whole number, perhaps after <see cref="Prefix"/>.</summary>
    public bool IsNumbered { get; }

    /// <summary>Whether its numbers are too large to stand in files' names by chance.</summary>
    public bool HasLongIds { get; }

    /// <summary>Whether it is 0, 1, 2, … or 1, 2, 3, …, which may only number the rows.</summary>
    public bool IsCounter { get; }

    /// <summary>Whether its name and values allow it to hold ids at all. A data frame's index does not.</summary>
    public bool MayHoldIds => Count > 0 && !IsIndex && (IdText.NamesIds(Header) || (IsDistinct && !IsMeasure));

    /// <summary>Whether it holds ids only if nearly all match: some repeat, or look like 1.2 or like positions.</summary>
    public bool MayHoldOddIds => !MayHoldIds && !IsIndex && IsMostlyDistinct && !IsNamedAsMeasure;

    private bool IsMostlyDistinct { get; }

    private bool IsFractional { get; }

    private bool HoldsPositions { get; }

    private bool IsIndex => IsCounter && IndexHeaders.Contains(string.Join(' ', IdText.Words(Header)));

    private bool IsNamedAsMeasure => !IsText && IdText.Words(Header).Intersect(MeasureWords).Any();

    private bool IsMeasure => IsFractional || HoldsPositions || IsNamedAsMeasure;

    /// <summary>The rows whose id is the whole text.</summary>
    public IEnumerable<LabelRow> Equal(string text) => WholeKey(IdText.Words(text)) is { } key ? _rows[key] : [];

    /// <summary>The rows whose id stands in the text. An id that is only part of a longer one there does not count.</summary>
    public IEnumerable<LabelRow> Within(string text) => KeysIn(text).SelectMany(key => _rows[key]);

    /// <summary>A row's id, in the form in which ids are compared. Null for an empty cell.</summary>
    public string? KeyOf(LabelRow row) => _keys.GetValueOrDefault(row);

    /// <summary>The id that is the whole text, or null.</summary>
    public string? KeyOf(string text) => WholeKey(IdText.Words(text));

    /// <summary>The id that stands in the text word for word; null if none or several do.</summary>
    public string? OnlyKeyIn(string text) => KeysIn(IdText.Words(text), "") is [var only] ? only : null;

    /// <summary>Whether this row's id stands in the text.</summary>
    public bool Names(LabelRow row, string text) => _keys.TryGetValue(row, out var key) && KeysIn(text).Contains(key);

    private static string Stem(string path) => path.Split('/', '\\')[^1].Split('.')[0];

    private string? WholeKey(string[] words) =>
        new[] { string.Join(' ', words), $"{Prefix} {string.Join(' ', words)}" }.FirstOrDefault(_rows.Contains);

    private string[] KeysIn(string text)
    {
        var words = IdText.Words(text);
        var found = WholeKey(words) is { } whole ? [whole] : KeysIn(words, "");
        return found.Length == 0 && SubjectWords.Contains(Prefix) ? KeysIn(words, $"{Prefix} ") : found;
    }

    private string[] KeysIn(string[] words, string prefix)
    {
        var found = new List<string>();
        var reached = 0;
        for (var start = 0; start < words.Length; start++)
        {
            for (var end = Math.Min(words.Length, start + _longest); end > Math.Max(start, reached); end--)
            {
                var key = prefix + string.Join(' ', words[start..end]);
                if (_rows.Contains(key))
                {
                    found.Add(key);
                    reached = end;
                }
            }
        }

        return [.. found.Distinct()];
    }
}
