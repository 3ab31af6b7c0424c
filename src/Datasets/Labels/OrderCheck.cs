using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Labels;

/// <summary>
/// Checks a join in order against the columns that cannot tell a row's file, but whose values stand in the files' names.
/// </summary>
/// <param name="owners">The file that each row was given to.</param>
internal sealed class OrderCheck(LabelTable table, IReadOnlyList<DataFile> files, IReadOnlyList<DataFile> owners)
{
    private const string Cure = "Give the table a 'file' column, or name its subject and session under 'columns'. "
        + "If the rows do follow the files in order, set 'join: name_order'.";

    /// <summary>Small numbers stand in names by chance, so of those only one in so many may be without its file.</summary>
    private const int RowsPerSlip = 20;

    private readonly NameWords _names = new(files);

    public void Run(IEnumerable<IdColumn> columns, WarningList warnings)
    {
        int[] places = [.. _names.VaryingPlaces];
        var confirmed = new List<Reading>();
        foreach (var column in columns.Where(column => column is { Count: > 1, IsCounter: false }))
        {
            Reading[] readings = [.. Readings(column, places).Where(HasSameValues)];
            if (readings.Length > 0)
            {
                var best = readings.MinBy(reading => WrongRows(reading).Count())!;
                RefuseWrongRow(best);
                RefuseSwap(best, readings, warnings);
                confirmed.Add(best);
            }
        }

        WarnOfSharedIds(confirmed, warnings);
    }

    /// <summary>Whether a word of a name, as the p of <c>p3</c>, is short for a column's header.</summary>
    private static bool IsShortFor(string word, IdColumn column) =>
        word.Length > 0 && IdText.Words(column.Header).Any(own => own.StartsWith(word, StringComparison.Ordinal));

    private IEnumerable<Reading> Readings(IdColumn column, int[] places)
    {
        string?[] Keys(Func<DataFile, string?> keyOf)
        {
            var keys = files.DistinctBy(file => file.Path).ToDictionary(file => file.Path, keyOf);
            return [.. owners.Select(file => keys[file.Path])];
        }

        foreach (var place in column.IsNumbered && column.Count > 2 ? places : [])
        {
            yield return new Reading(column, place, Keys(file => column.KeyOf(_names.At(file, place))));
        }

        if (column.IsText || column.Count > 2)
        {
            yield return new Reading(column, null, Keys(file => column.OnlyKeyIn(NameWords.Stem(file))));
        }
    }

    /// <summary>Whether the names hold the column's values about as often as its rows do, in whatever order.</summary>
    private bool HasSameValues(Reading reading)
    {
        var rows = table.Rows.Select(reading.Column.KeyOf).OfType<string>().CountBy(key => key).ToDictionary();
        var named = reading.Keys.OfType<string>().CountBy(key => key).ToArray();
        var shared = named.Sum(count => Math.Min(count.Value, rows[count.Key]));
        var isTelling = reading.Column.HasLongIds || (reading.Column.IsText && reading.Place is null);
        return named.Length > 1 && (isTelling ? 2 * shared > owners.Count : owners.Count - shared <= owners.Count / RowsPerSlip);
    }

    /// <summary>A value that is in no name may be spelt otherwise there, and fits a name that holds none.</summary>
    private IEnumerable<int> WrongRows(Reading reading)
    {
        var named = reading.Keys.ToHashSet();
        return Enumerable.Range(0, owners.Count).Where(index =>
            reading.Column.KeyOf(table.Rows[index]) is { } key
            && key != reading.Keys[index]
            && (reading.Keys[index] is not null || named.Contains(key))
            && (reading.Place is not null || !reading.Column.Names(table.Rows[index], NameWords.Stem(owners[index]))));
    }

    private void RefuseWrongRow(Reading reading)
    {
        if (WrongRows(reading).FirstOrDefault(-1) is >= 0 and var index)
        {
            var row = table.Rows[index];
            var column = reading.Column;
            var where = column.Names(row, NameWords.Stem(owners[index])) ? "at another place in" : "not in";
            throw new InputException(
                $"in order, it would get line {row.Line} of {table.Name}, whose '{column.Name}' is '{row[column.Index]}', "
                + $"which is {where} its name. {Cure}",
                new Place(owners[index].Path));
        }
    }

    /// <summary>With four people and four runs, a table sorted by run fits too, with the numbers swapped.</summary>
    private void RefuseSwap(Reading fitting, Reading[] readings, WarningList warnings)
    {
        var column = fitting.Column;
        bool IsMarked(Reading reading) => reading.Place is { } place && IsShortFor(_names.Before(files[0], place), column);
        Reading[] rivals = [.. readings.Where(reading => reading.Place is not null && WrongRows(reading).Any())];
        if (rivals.Length == 0 || IsMarked(fitting))
        {
            return;
        }

        if (rivals.FirstOrDefault(IsMarked) is { } marked)
        {
            RefuseWrongRow(marked);
        }

        warnings.Count(
            "columns that could be either of two numbers in the files' names, so that the join in order may be wrong; "
            + "add a 'file' column, or set 'join: name_order' if it is right",
            $"'{column.Name}' in {table.Name}");
    }

    /// <summary>In name order, 7_post comes before 7_pre, and a table seldom has them so.</summary>
    private void WarnOfSharedIds(List<Reading> confirmed, WarningList warnings)
    {
        if (!confirmed.Exists(
            reading => reading.Column.Count > 2 && reading.Column.IsNumbered && 4 * reading.Column.Count >= files.Count))
        {
            return;
        }

        var groups = Enumerable.Range(0, owners.Count)
            .GroupBy(index => string.Join('\0', confirmed.Select(reading => reading.Keys[index])));
        bool IsInDoubt(int one, int other) =>
            owners[one].Path != owners[other].Path && !table.Rows[one].Agrees(table.Rows[other]);
        if (groups.FirstOrDefault(group => group.Any(index => IsInDoubt(group.First(), index))) is { } doubtful)
        {
            warnings.Count(
                "label tables whose rows for one id were given to its files in name order; "
                + "add a 'file' column, or set 'join: name_order' if that is right",
                $"{table.Name}, for {string.Join(", ", doubtful.Select(index => owners[index].Name).Distinct().Take(3))}");
        }
    }

    /// <summary>One way of finding a column's values in the names.</summary>
    /// <param name="Place">That of the word which is read; null for an id anywhere in the name.</param>
    /// <param name="Keys">For each row, the id in the name of its file.</param>
    private sealed record Reading(IdColumn Column, int? Place, string?[] Keys);
}
