using System.Globalization;
using SpdBench.Inputs;

namespace SpdBench.Sweeps.Metrics;

/// <summary>What a metric's name means: where it applies, which way is better, and how it is shown.</summary>
public static class ScoreMetric
{
    private const string Scientific = "0.00e0";

    public static IReadOnlyList<string> Classification { get; } =
    [
        "accuracy", "batch_accuracy", "balanced_accuracy", "macro_f1", "kappa", "roc_auc", "log_loss",
    ];

    public static IReadOnlyList<string> Regression { get; } = ["r2", "mae", "rmse"];

    /// <summary>Each is followed by a colon and a class, as in <c>f1:N1</c>.</summary>
    public static IReadOnlyList<string> PerClass { get; } = ["precision", "recall", "f1"];

    /// <param name="classes">Empty for regression.</param>
    public static string Default(IReadOnlyList<string> classes) => classes.Count == 0 ? "r2" : "accuracy";

    /// <summary>The name, if it is a metric of data with these classes (none for regression).</summary>
    /// <exception cref="InputException">It is not; the message gives the nearest that is.</exception>
    public static string Check(string name, IReadOnlyList<string> classes, Place? place = null)
    {
        var regression = classes.Count == 0;
        var own = regression ? Regression : Classification;
        var (kind, label) = Split(name);
        var perClass = PerClass.Contains(kind);
        var problem = (regression, perClass) switch
        {
            _ when own.Contains(name) => null,
            (false, true) when label is null =>
                $"'{name}' needs a class, as in '{name}:{classes[0]}'.{(name == "f1" ? " The mean over classes is 'macro_f1'." : "")}",
            (false, true) => classes.Contains(label) ? null : $"in metric '{name}', {Names.Unknown("class", label, classes)}",
            _ when IsKnown(name) => $"'{name}' is not a metric for {(regression ? "regression" : "classification")}, which is this data set's task. Valid: {string.Join(", ", own)}.",
            _ => Names.Unknown(
                "metric", name, regression ? own : [.. own, .. PerClass.Select(each => $"{each}:{label ?? classes[0]}")]),
        };
        return problem is null ? name : throw new InputException(problem, place);
    }

    /// <summary>Whether it is a metric of data with these classes.</summary>
    public static bool Suits(string name, IReadOnlyList<string> classes) => classes.Count == 0
        ? Regression.Contains(name)
        : Classification.Contains(name)
            || (Split(name) is (var kind, { } label) && PerClass.Contains(kind) && classes.Contains(label));

    /// <summary>Whether it is a metric of any data.</summary>
    public static bool IsKnown(string name) =>
        Classification.Contains(name)
            || Regression.Contains(name)
            || (Split(name) is (var kind, { Length: > 0 }) && PerClass.Contains(kind));

    public static bool HigherIsBetter(string name) => name is not ("log_loss" or "mae" or "rmse");

    /// <summary>Whether it reads probabilities or decision values, and not only the predicted classes.</summary>
    public static bool NeedsScores(string name) => name is "roc_auc" or "log_loss";

    /// <summary>
    /// Whether it goes wrong on a test set that lacks a class or a range of targets. A mean over samples does not.
    /// </summary>
    public static bool NeedsVariedTruth(string name) => name is not ("accuracy" or "batch_accuracy" or "log_loss" or "mae");

    /// <summary>Whether it means nothing on a test set of one class, where always guessing that class would score 100%.</summary>
    public static bool NeedsTwoClasses(string name) => NeedsVariedTruth(name) && Split(name).Kind != "recall";

    /// <summary>
    /// Whether it is shown as a percentage. Errors have the target's units, and κ and R² are printed as they are.
    /// </summary>
    public static bool IsPercent(string name) => HigherIsBetter(name) && name is not ("kappa" or "r2");

    /// <summary>The factor from a stored value to the one shown.</summary>
    public static double Scale(string name) => IsPercent(name) ? 100 : 1;

    /// <summary>0.8921 as <c>89.21</c> for a percentage, with no percent sign; empty for null.</summary>
    public static string Format(string name, double? value) => Format(name, value, "");

    /// <summary>The same, with a plus sign where it is positive.</summary>
    public static string FormatDifference(string name, double? value) => Format(name, value, "+");

    /// <summary><c>89.21 ± 0.50</c>, or the mean alone. Both numbers have the same notation.</summary>
    public static string Format(string name, double? mean, double? std)
    {
        if (std is null)
        {
            return Format(name, mean);
        }

        var digits = Digits(name, mean is null or 0 ? std : mean);
        if (!HigherIsBetter(name) && digits != Scientific && std is > 0 and < 0.0005)
        {
            // Enough decimals to show that there is a spread.
            digits = "0." + new string('0', Math.Min(6, (int)Math.Ceiling(-Math.Log10(std.Value))));
        }

        return $"{Write(name, mean, digits, "")} ± {Write(name, std, digits, "")}";
    }

    /// <summary>A published figure with the ± that was printed. A standard error is marked.</summary>
    public static string Format(string name, double? mean, double? std, double? standardError) =>
        standardError is null ? Format(name, mean, std) : $"{Format(name, mean, standardError)} s.e.";

    /// <summary>A heading, such as <c>Macro F1 (%)</c>.</summary>
    public static string Label(string name) => Title(name) + (IsPercent(name) ? " (%)" : "");

    public static string Title(string name) => Split(name) switch
    {
        ("macro_f1", _) => "Macro F1",
        ("roc_auc", _) => "ROC AUC",
        ("kappa", _) => "Cohen's κ",
        ("r2", _) => "R²",
        ("mae" or "rmse", _) => name.ToUpperInvariant(),
        var (kind, label) => $"{char.ToUpperInvariant(kind[0])}{kind[1..].Replace('_', ' ')}{(label is null ? "" : $" of {label}")}",
    };

    private static (string Kind, string? Class) Split(string name) =>
        name.Split(':', 2) is [var kind, var label] ? (kind, label) : (name, null);

    private static string Format(string name, double? value, string plus) =>
        Write(name, value, Digits(name, value), plus);

    private static string Digits(string name, double? value) => IsPercent(name) ? "0.00"
        : !HigherIsBetter(name) && value is > -0.01 and < 0.01 and not 0 ? Scientific
        : "0.000";

    private static string Write(string name, double? value, string digits, string plus) =>
        (value * Scale(name))?.ToString($"{plus}{digits};-{digits};{digits}", CultureInfo.InvariantCulture) ?? "";
}
