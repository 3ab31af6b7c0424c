using System.Text.RegularExpressions;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;
using SpdBench.Sweeps.Metrics;

namespace SpdBench.Sweeps.Papers;

/// <summary>The words with which papers and spreadsheets head their columns.</summary>
internal static partial class Headings
{
    public static readonly string[] Dataset = ["dataset", "datasets", "data", "database", "benchmark"];
    public static readonly string[] Config =
    [
        "config", "configuration", "method", "methods", "model", "models", "pipeline", "algorithm", "approach",
    ];
    public static readonly string[] Mean =
    [
        "mean", "mean±std", "mean±sd", "mean+/-std", "mean+/-sd",
        "mean±se", "mean±sem", "mean+/-se", "mean+/-sem", "average", "score", "value", "result",
    ];
    public static readonly string[] Std = ["std", "sd", "stdev", "stddev", "standard deviation"];
    public static readonly string[] MeanWithError = ["mean±se", "mean±sem", "mean+/-se", "mean+/-sem"];
    public static readonly string[] StandardError = ["sem", "stderr", "standard error"];
    public static readonly string[] Max = ["max", "maximum", "best"];
    public static readonly string[] EpochSeconds = ["epoch_seconds", "fit time", "fit time (s)", "s/epoch"];
    public static readonly string[] Count = ["n", "runs"];

    private static readonly Dictionary<string, string> MetricsByKey = new(
        ScoreMetric.Classification.Concat(ScoreMetric.Regression).ToDictionary(Table.Key))
    {
        ["acc"] = "accuracy",
        ["acc."] = "accuracy",
        ["macroaccuracy"] = "balanced_accuracy",
        ["mf1"] = "macro_f1",
        ["f1"] = "macro_f1",
        ["κ"] = "kappa",
        ["cohen'sκ"] = "kappa",
        ["cohen'skappa"] = "kappa",
        ["auc"] = "roc_auc",
        ["auroc"] = "roc_auc",
        ["r²"] = "r2",
    };

    public static bool Is(string heading, string[] words) =>
        Array.Exists(words, word => Table.Key(word) == Table.Key(Bare(heading)));

    /// <summary>The first column headed by one of these words, with or without a percent sign.</summary>
    public static int? Find(Table table, string[] words) =>
        table.Find([.. words.SelectMany(word => table.Header.Where(heading => Is(heading, [word])))]);

    public static bool SaysPercent(string heading) => PercentSuffix().IsMatch(heading);

    /// <summary>A method's or data set's name, without Markdown's bold or a closing <c>(%)</c>.</summary>
    public static string Name(string heading) =>
        (heading is ['*', '*', .. var bold, '*', '*'] ? bold : heading is [.. var name, '(', '%', ')'] ? name : heading).Trim();

    /// <summary>The metric that a heading such as <c>MF1 (%)</c>, <c>f1:N1</c> or <c>N1 F1</c> names, if any.</summary>
    public static string? FindMetric(string heading) => MetricsByKey.GetValueOrDefault(Table.Key(Bare(heading)))
        ?? (ClassMetric().Match(Bare(heading)) is { Success: true } match
            ? $"{match.Groups["kind"].Value.ToLowerInvariant()}:{match.Groups["class"].Value}"
            : null);

    public static string ReadMetric(string name) =>
        FindMetric(name) ?? throw new InputException(
            Names.Unknown("metric", name, [.. ScoreMetric.Classification, .. ScoreMetric.Regression, "f1:CLASS"]));

    private static string Bare(string heading) => PercentSuffix().Replace(Name(heading), "").Trim();

    [GeneratedRegex(@"(\(%\)|\[%\]|%|[_ ]percent)$", RegexOptions.IgnoreCase | RegexOptions.RightToLeft)]
    private static partial Regex PercentSuffix();

    [GeneratedRegex(
        @"^((?<kind>f1|precision|recall)(: ?| of )(?<class>.+)|(?<class>\S+) (?<kind>f1|precision|recall))$",
        RegexOptions.IgnoreCase)]
    private static partial Regex ClassMetric();
}
