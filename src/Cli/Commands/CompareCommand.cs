using System.CommandLine;
using SpdBench.Cli.Backends;
using SpdBench.Cli.Terminal;
using SpdBench.Sweeps.Comparisons;
using SpdBench.Sweeps.Metrics;

namespace SpdBench.Cli.Commands;

internal static class CompareCommand
{
    private static readonly Argument<string[]> Ids = new("id")
    {
        Description = "The sweeps' ids [default: the latest sweep].",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private static readonly Option<string> MetricName = new("--metric")
    {
        Description = "Any metric of the data [default: the headline].",
        HelpName = "METRIC",
    };
    private static readonly Option<string[]> Configs = new("--config")
    {
        Description = "Only this configuration; it may be repeated.",
        HelpName = "NAME",
    };

    public static Command Create() =>
        new Command(
            "compare",
            "Test each configuration against each other.") { Ids, MetricName, Configs, Options.Json, Options.Server, Options.Database }.Asks(RunAsync);

    private static async Task RunAsync(ParseResult args, IBackend backend)
    {
        var report = await backend.CompareAsync(
            args.GetValue(Ids) ?? [], args.GetValue(MetricName), args.GetValue(Configs) ?? []);
        Output.Result(report, args.GetValue(Options.Json), () => Print(report));
    }

    private static void Print(ComparisonReport report)
    {
        Output.Line($"{ScoreMetric.Label(report.Metric)}\n");
        Output.Table(
            ["Better", "Worse", ">Difference", ">p", ">Holm's p", "Significant", "Test"],
            report.Pairs.Select(pair => new[]
            {
                pair.Better,
                pair.Worse,
                ScoreMetric.FormatDifference(report.Metric, pair.Difference),
                $"{pair.P:G2}",
                $"{pair.PAdjusted:G2}",
                pair.Significant ? "yes" : "no",
                pair.Datasets is [var only]
                    ? $"{only.Test}, over {only.N:N0} {only.Units}"
                    : $"Stouffer's, over {pair.Datasets.Count} data sets",
            }));
        Array.ForEach([.. report.Notes], note => Output.Line($"  {note}"));
        ReportPrinter.PrintChecks(report.Checks);
    }
}
