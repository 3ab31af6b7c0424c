using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Loading;

/// <summary>Checks each sample's label, subject, session and split, and makes <see cref="SampleLabels"/> of them.</summary>
internal sealed class TagColumns(TaskKind task, bool needsLabels)
{
    private static readonly (Tag Tag, string Word)[] Words =
        [.. Enum.GetValues<Tag>().Select(tag => (tag, tag.ToString().ToLowerInvariant()))];

    private readonly Dictionary<Tag, List<string>> _columns = [];

    public int Count { get; private set; }

    public void Add(IReadOnlyDictionary<Tag, string> tags, string sample)
    {
        if (needsLabels && !tags.ContainsKey(Tag.Label))
        {
            throw new InputException(
                "nothing gives its samples a label. Put {label} in 'files', name a table under 'labels', or name the variable or column under 'variables: {y: …}' or 'columns: {label: …}'.");
        }

        foreach (var (tag, word) in Words)
        {
            if (Count > 0 && tags.ContainsKey(tag) != _columns.ContainsKey(tag))
            {
                throw new InputException(
                    $"it has {(tags.ContainsKey(tag) ? "a" : "no")} {word}, unlike the files before it. Give one to every sample, or to none.");
            }

            if (tags.TryGetValue(tag, out var text))
            {
                _columns.TryAdd(tag, []);
                _columns[tag].Add(Checked(tag, UnicodeText.Normalize(text).Trim(), $"the {word} of {sample}"));
            }
        }

        Count++;
    }

    public SampleLabels ToLabels()
    {
        string[]? Column(Tag tag) => _columns.GetValueOrDefault(tag)?.ToArray();
        foreach (var (tag, column) in _columns.Where(entry => entry.Key != Tag.Label || task == TaskKind.Classification))
        {
            CheckSpelling(tag.ToString().ToLowerInvariant(), column);
        }

        var labels = new SampleLabels(Count)
        {
            Subjects = Column(Tag.Subject),
            Sessions = Column(Tag.Session),
            Splits = Column(Tag.Split),
            Recordings = Column(Tag.Recording),
        };
        if (Column(Tag.Label) is not { } texts)
        {
            return labels;
        }

        if (task == TaskKind.Regression)
        {
            return labels with { Targets = Array.ConvertAll(texts, text => LabelText.Number(text)!.Value) };
        }

        var classes = LabelText.Sorted(texts);
        CheckClasses(classes);
        var indices = classes.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return labels with { Classes = classes, Labels = Array.ConvertAll(texts, text => indices[text]) };
    }

    /// <summary>
    /// One subject under two spellings would sit on both sides of a split. Single letters, as a speller's, may differ
    /// in case alone.
    /// </summary>
    private static void CheckSpelling(string word, List<string> column)
    {
        var groups = column.Distinct().GroupBy(LabelText.KeyWithoutStop);
        var doubled = groups.FirstOrDefault(spellings => spellings.Count() > 1 && spellings.Any(text => text.Length > 1));
        if (doubled?.ToArray() is [var one, var other, ..])
        {
            throw new InputException(
                $"'{one}' and '{other}' look like one {word} spelt in two ways. Spell them alike, or give them clearly different names.");
        }
    }

    private void CheckClasses(string[] classes)
    {
        if (classes is [var only])
        {
            throw new InputException($"every sample has the label '{only}', and classification needs two classes or more.");
        }

        if (classes.Length > Math.Max(Count / 2, 10)
            && classes.All(name => LabelText.Number(name) is not null)
            && classes.Any(name => name.Contains('.')))
        {
            throw new InputException(
                $"the {Count:N0} labels have {classes.Length:N0} different values, such as {LabelText.List(classes, 3)}. If they are measurements, set 'task: regression'.");
        }
    }

    private string Checked(Tag tag, string text, string what) => tag switch
    {
        Tag.Label when text.Length == 0 =>
            throw new InputException($"{what} is missing. Set 'on_invalid: drop' to leave such samples out."),
        Tag.Label when task == TaskKind.Regression && LabelText.Number(text) is null =>
            throw new InputException($"{what} is '{LabelText.List([text])}', but regression needs a number."),
        Tag.Split => text.ToLowerInvariant() switch
        {
            "train" or "training" => "train",
            "val" or "valid" or "validation" or "dev" => "val",
            "test" or "testing" => "test",
            _ => throw new InputException($"{what} is '{LabelText.List([text])}'; it must be train, val or test."),
        },
        _ => Names.Checked(what, text),
    };
}
