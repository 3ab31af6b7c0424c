namespace SpdBench.Cli.Terminal;

/// <summary>Shows what a data set was read as.</summary>
internal static class DescriptionPrinter
{
    private const int TopicWidth = 10;

    public static void Print(string name, IEnumerable<KeyValuePair<string, string>> description, Action<string> print)
    {
        print($"{name} was read as:");
        foreach (var (topic, text) in description)
        {
            print($"  {topic,-TopicWidth}{text.ReplaceLineEndings(" ")}");
        }

        print("");
    }
}
