using SpdBench.Datasets.Files;

namespace SpdBench.Datasets.Labels;

/// <summary>The words and numbers in the names of a data set's files.</summary>
internal sealed class NameWords
{
    private const int MaxPlaces = 40;

    private static readonly string[] SubjectWords = ["SUB", "SUBJ", "SUBJECT", "PARTICIPANT", "PATIENT"];
    private static readonly string[] RunWords = ["RUN", "R", "SES", "SESS", "SESSION", "TRIAL", "BLOCK", "VISIT"];

    private readonly Dictionary<string, string[]> _words;

    /// <summary>Numbers that stand in every name after the same word, as in <c>run-1</c>, and so name no file.</summary>
    private readonly HashSet<Numbered> _constant;

    public NameWords(IReadOnlyList<DataFile> files)
    {
        _words = files.DistinctBy(file => file.Path).ToDictionary(file => file.Path, file => IdText.Words(Stem(file)));
        var counts = _words.Values.SelectMany(words => Numbers(words).Distinct()).CountBy(number => number).ToArray();
        var idsVary = counts.Any(count => count.Value < _words.Count && !RunWords.Contains(count.Key.Before));
        _constant = [.. counts.Where(count => idsVary && count.Value == _words.Count).Select(count => count.Key)];
        _constant.RemoveWhere(number => number.Before is "" or "S" or "P" || SubjectWords.Contains(number.Before));
    }

    /// <summary>The places at which the names differ. Negative ones count from the end.</summary>
    public IEnumerable<int> VaryingPlaces
    {
        get
        {
            var longest = Math.Min(MaxPlaces, _words.Values.Max(words => words.Length));
            var places = _words.Values.All(words => words.Length == longest)
                ? Enumerable.Range(0, longest)
                : Enumerable.Range(-longest, 2 * longest);
            return places.Where(place => _words.Values.Select(words => At(words, place)).Distinct().Skip(1).Any());
        }
    }

    public static string Stem(DataFile file) => Path.ChangeExtension(file.Name, null);

    public string At(DataFile file, int place) => At(_words[file.Path], place);

    public string Before(DataFile file, int place) => place == 0 ? "" : At(file, place - 1);

    /// <summary>The part of a file's name in which a column's ids are looked for.</summary>
    public string TextFor(IdColumn column, DataFile file, bool namesSubjects)
    {
        if (!column.IsNumbered)
        {
            return Stem(file);
        }

        var words = _words[file.Path];
        if (namesSubjects && Numbers(words).Where(number => SubjectWords.Contains(number.Before)).ToArray() is [var subject])
        {
            return subject.Number;
        }

        bool IsConstant(int place) =>
            NumberAt(words, place) is var number && _constant.Contains(number) && number.Before != column.Prefix;
        return string.Join(' ', words.Where((_, place) => !IsConstant(place)));
    }

    private static string At(string[] words, int place) =>
        words.ElementAtOrDefault(place < 0 ? words.Length + place : place) ?? "";

    private static IEnumerable<Numbered> Numbers(string[] words) =>
        Enumerable.Range(0, words.Length).Where(place => IdText.IsNumber(words[place])).Select(place => NumberAt(words, place));

    private static Numbered NumberAt(string[] words, int place) =>
        new(place > 0 && !IdText.IsNumber(words[place - 1]) ? words[place - 1] : "", words[place]);

    private readonly record struct Numbered(string Before, string Number);
}
