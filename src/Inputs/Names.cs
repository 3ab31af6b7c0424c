namespace SpdBench.Inputs;

/// <summary>Answers a misspelt name with the one that was probably meant.</summary>
public static class Names
{
    private const int LongestCompared = 64;
    private const int MostListed = 40;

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
        var more = names.Count > MostListed ? ", …" : ".";
        return $"unknown {what} '{shown}'; did you mean '{nearest}'? Valid: {string.Join(", ", names.Take(MostListed))}{more}";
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
