using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Events;

/// <summary>
/// Finds a code that stands for different things in different files. MNE numbers each file's events on their own.
/// </summary>
internal static class CodeMeanings
{
    public static void Compare(List<(string File, EventTally Tally)> files, WarningList warnings)
    {
        var uses =
            from file in files
            from meanings in file.Tally.Meanings.Where(entry => entry.Used).GroupBy(entry => entry.Code, entry => entry.Meaning)
            group (file.File, file.Tally, Meanings: meanings.ToArray()) by meanings.Key;
        foreach (var use in uses)
        {
            var first = use.First();
            foreach (var other in use.Where(other => !Overlap(first.Meanings, other.Meanings)))
            {
                var clash = $"code {use.Key} is '{first.Meanings[0]}' in {first.File} and '{other.Meanings[0]}' in {other.File}";
                if (Has(other.Tally, first.Meanings) || Has(first.Tally, other.Meanings))
                {
                    throw new InputException(
                        $"{clash}, so its label would mean different things. Under 'events', "
                        + "name the events and not their codes; or use 'events_by_file'.");
                }

                warnings.Count(
                    "codes that the files name differently; if they mean different things, use the names under 'events'", clash);
            }
        }
    }

    /// <summary>Whether a file has one of these meanings, which must then be under another code.</summary>
    private static bool Has(EventTally tally, string[] meanings) =>
        Overlap(tally.Meanings.Select(entry => entry.Meaning), meanings);

    private static bool Overlap(IEnumerable<string> one, string[] other) =>
        one.Select(LabelText.Key).Intersect(other.Select(LabelText.Key)).Any();
}
