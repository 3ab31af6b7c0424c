namespace SpdBench.Inputs;

/// <summary>Checks the names that users give, and answers a misspelt one with the one that was probably meant.</summary>
public static class Names
{
    public const int MaxLength = 200;

    private const int LongestCompared = 64;
    private const int MaxListed = 40;

    /// <summary>The name, trimmed, if it is one line of printable text and not too long.</summary>
    public static string Checked(string what, string? name, Place? place = null) => name?.Trim() switch
    {
        null or "" => throw new InputException($"{what} is empty.", place),
        { Length: > MaxLength } => throw new InputException($"{what} is longer than {MaxLength} characters.", place),
        var text when text.Any(char.IsControl) =>
            throw new InputException($"{what} must be one line, without control characters.", place),
        var text => text,
    };

    /// <summary>For example "unknown step 'mdn'; did you mean 'mdm'? Valid: …".</summary>
    public static string Unknown(string what, string name, IEnumerable<string> valid)
    {
        var names = valid.ToList();
        var shown = name.Length > LongestCompared ? name[..LongestCompared] + "…" : name;
        if (names.Count == 0)
        {
            return $"unknown {what} '{shown}'; there are none to choose from.";
        }

        var nearest = names.MinBy(candidate => EditDistance(shown.ToLowerInvariant(), candidate.ToLowerInvariant()));
        var more = names.Count > MaxListed ? ", …" : ".";
        return $"unknown {what} '{shown}'; did you mean '{nearest}'? Valid: {string.Join(", ", names.Take(MaxListed))}{more}";
    }

    private static int EditDistance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            var diagonal = row[0];
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                var substitution = diagonal + (a[i - 1] == b[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(substitution, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
