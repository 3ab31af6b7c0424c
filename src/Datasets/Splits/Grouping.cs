using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Splits;

/// <summary>A column by which samples belong together.</summary>
public enum Grouping
{
    Subject,
    Session,
    Recording,
}

internal static class Groups
{
    public static string Word(this Grouping by) => by.ToString().ToLowerInvariant();

    public static string[]? ColumnOrNull(this SampleLabels labels, Grouping by) =>
        by switch { Grouping.Subject => labels.Subjects, Grouping.Session => labels.Sessions, _ => labels.Recordings };

    public static string[] Column(this SampleLabels labels, Grouping by) => labels.ColumnOrNull(by)
        ?? throw new InputException(
            $"the protocol goes by {by.Word()}, but the data set names no {by.Word()}s. Put {{{by.Word()}}} in 'files', or give a '{by.Word()}' variable or label column.");

    /// <summary>Each group's rows, the groups in sorted order.</summary>
    public static IEnumerable<(string Name, int[] Rows)> RowsBy(this SampleLabels labels, Grouping by)
    {
        var column = labels.Column(by);
        var rows = labels.AllRows().ToLookup(row => column[row]);
        return LabelText.Sorted(rows.Select(group => group.Key)).Select(name => (name, rows[name].ToArray()));
    }

    /// <summary>The rows of the named groups. <c>1</c> finds <c>01</c>, unless there is a <c>1</c> too.</summary>
    public static int[] RowsOf(this SampleLabels labels, Grouping by, IEnumerable<string> names)
    {
        var column = labels.Column(by);
        var known = column.ToHashSet();
        var similar = known.ToLookup(LabelText.Key);
        var wanted = names.Select(name => known.Contains(name) ? name
            : similar[LabelText.Key(name)].ToArray() is [var only] ? only
            : throw new InputException(Names.Unknown(by.Word(), name, LabelText.Sorted(known)))).ToHashSet();
        return [.. labels.AllRows().Where(row => wanted.Contains(column[row]))];
    }

    /// <summary>A number for each row's group, from 0. Session 1 of one subject is not session 1 of another.</summary>
    public static int[] Nested(this SampleLabels labels, Grouping by)
    {
        var sessions = by == Grouping.Subject ? null : labels.Sessions;
        var recordings = by == Grouping.Recording ? labels.Recordings : null;
        return Numbered(labels.AllRows().Select(row => (labels.Subjects?[row], sessions?[row], recordings?[row])));
    }

    /// <summary>The same number for equal keys, from 0 in order of first appearance.</summary>
    public static int[] Numbered<T>(IEnumerable<T> keys)
        where T : notnull
    {
        var numbers = new Dictionary<T, int>();
        return [.. keys.Select(key => numbers.TryGetValue(key, out var known) ? known : numbers[key] = numbers.Count)];
    }

    public static IEnumerable<int> AllRows(this SampleLabels labels) => Enumerable.Range(0, labels.Count);

    /// <summary>A row's class number or target.</summary>
    public static double TruthAt(this SampleLabels labels, int row) => labels.Labels?[row] ?? labels.Targets![row];

    /// <summary>Turns a fold of a subset into one of the whole set, given the subset's rows.</summary>
    public static Fold Within(this Fold fold, int[] rows)
    {
        int[] Map(int[] inner) => Array.ConvertAll(inner, row => rows[row]);
        return fold with { Train = Map(fold.Train), Validation = Map(fold.Validation), Test = Map(fold.Test) };
    }
}
