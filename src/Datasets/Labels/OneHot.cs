using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Labels;

/// <summary>Labels written as a column for each class, with a 1 in the sample's own and 0 in the others.</summary>
internal static class OneHot
{
    private const int MaxClasses = 1000;
    private const int MaxRivalClasses = 10;

    public static bool IsTable(Variable variable) =>
        variable is NumericArray array && array.Squeeze(1).Shape.Length > 1 && array.Count > 0;

    /// <summary>A variable's labels. One-hot classes are numbered from <paramref name="first"/>.</summary>
    public static string[] Labels(Variable variable, int first = 0)
    {
        if (!IsTable(variable))
        {
            return variable.Texts();
        }

        var array = ((NumericArray)variable).Squeeze(2);
        var classes = array.Shape.Length == 2 ? Classes(array.Slices(0, 1)) ?? Classes(array.Slices(1, 0)) : null;
        return classes is not null
            ? Array.ConvertAll(classes, index => LabelText.Of(index + first))
            : throw new InputException(
                $"the labels are an array of {array.Size}. There must be one label for each sample, or a one-hot row with a single 1.");
    }

    /// <summary>
    /// The columns of a table that are one-hot, with each row's label, which is a column's name. Null if there are none.
    /// </summary>
    public static (int[] Columns, string[] Labels)? Find(Table table, IReadOnlyList<TableRow> rows, IEnumerable<int> taken)
    {
        int[] binary =
        [
            .. Enumerable.Range(0, table.Header.Count)
                .Except(taken)
                .Where(column => rows.All(row => Bit(row[column]) is not null)),
        ];
        if (binary.Length > MaxClasses)
        {
            return null;
        }

        // Among other columns of zeros and ones, those that pandas made of a label column are known by their names.
        int[] named = [.. binary.Where(column => Prefix(table.Header[column]).Length > 0)];
        var columns = named.Length > 1 ? named : binary;
        var classes = columns.Length > 1
            ? Classes(rows.Select(row => Array.ConvertAll(columns, column => Bit(row[column])!.Value)))
            : null;

        // Beside a diagnosis, 'male' and 'female' are one-hot too.
        var others = Enumerable.Range(0, table.Header.Count).Except(taken).Except(columns);
        if (classes is not null && named.Length < 2 && others.Any(column => MayBeLabel(table, rows, column)))
        {
            return null;
        }

        var names = Array.ConvertAll(columns, column => table.Header[column][Prefix(table.Header[column]).Length..]);
        return classes is null ? null : (columns, Array.ConvertAll(classes, index => names[index]));
    }

    private static bool MayBeLabel(Table table, IReadOnlyList<TableRow> rows, int column)
    {
        var cells = rows.Select(row => row[column]).Where(cell => !Numbers.IsMissing(cell));
        string[] values = [.. cells.Distinct().Take(MaxRivalClasses + 1)];
        return values.Length is > 1 and <= MaxRivalClasses
            && values.Length < rows.Count
            && !IdText.NamesIds(table.Header[column])
            && values.All(value => LabelText.Number(value) is not { } number || double.IsInteger(number));
    }

    private static string Prefix(string header) =>
        header.Split('_', 2) is [var start, { Length: > 0 }] && start.ToLowerInvariant() is "label" or "class" or "target" or "y"
            ? start + "_"
            : "";

    private static double? Bit(string cell) => cell.ToLowerInvariant() switch
    {
        "true" => 1,
        "false" => 0,
        _ => LabelText.Number(cell.Replace(',', '.')) is (0 or 1) and var bit ? bit : null,
    };

    private static int[]? Classes(IEnumerable<double[]> rows)
    {
        var classes = new List<int>();
        foreach (var row in rows)
        {
            var hot = Array.IndexOf(row, 1);
            if (hot < 0 || row.Count(value => value != 0) != 1)
            {
                return null;
            }

            classes.Add(hot);
        }

        return [.. classes];
    }
}
