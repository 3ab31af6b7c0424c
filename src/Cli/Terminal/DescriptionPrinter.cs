using SpdBench.Sweeps.Plans;

namespace SpdBench.Cli.Terminal;

/// <summary>Shows what a data set was read as.</summary>
internal static class DescriptionPrinter
{
    private const int TopicWidth = 10;
    private const int MaxListed = 24;

    /// <summary>What is known of a data set that was stored earlier, and whose files are not at hand.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Of(DatasetSummary summary)
    {
        var rate = summary.SamplingRate is null ? "" : $" at {summary.SamplingRate:G7} Hz";
        yield return new(
            "shape",
            $"{summary.Samples:N0} {summary.Kind.Replace('_', ' ')} of {string.Join(" × ", summary.Dims)}{rate}; stored earlier");
        if (summary.Channels is { } channels)
        {
            yield return new("channels", Listed(channels));
        }

        if (summary.Classes.Count > 0)
        {
            yield return new("classes", Listed([.. summary.Classes.Select(count => $"{count.Key}: {count.Value}")]));
        }

        yield return new("subjects", summary.Subjects == 0 ? "none given" : $"{summary.Subjects:N0}");
    }

    public static void Print(string name, IEnumerable<KeyValuePair<string, string>> description, Action<string> print)
    {
        print($"{name} was read as:");
        foreach (var (topic, text) in description)
        {
            print($"  {topic,-TopicWidth}{text.ReplaceLineEndings(" ")}");
        }

        print("");
    }

    private static string Listed(IReadOnlyList<string> items) =>
        string.Join(", ", items.Take(MaxListed)) + (items.Count > MaxListed ? $" and {items.Count - MaxListed} more" : "");
}
