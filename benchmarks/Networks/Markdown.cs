namespace SpdBench.Benchmarks.Networks;

internal static class Markdown
{
    public static void Table(string title, params string[] headings)
    {
        Console.WriteLine($"\n## {title}\n");
        Row(headings);
        Row([.. headings.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>The geometric mean of one list of times over another.</summary>
    public static string Ratio(double[]? slow, double[]? fast) =>
        slow is null || fast is null ? "not run" : $"{Math.Exp(slow.Zip(fast, (a, b) => Math.Log(a / b)).Average()):0.0}×";
}
