using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Exports.Plots;

/// <summary>What one method's runs recorded besides their scores, pooled.</summary>
/// <param name="Basis">Which runs, in words.</param>
/// <param name="Roc">Each class's mean curve.</param>
public sealed record MethodEvidence(
    string Config,
    string Basis,
    IReadOnlyList<IReadOnlyList<CurvePoint>> Curves,
    ConfusionMatrix? Confusion,
    IReadOnlyList<(string Class, RocCurve Curve)> Roc)
{
    /// <summary>The runs behind several methods, for a caption.</summary>
    internal static string Describe(IReadOnlyList<MethodEvidence> methods) =>
        methods.Select(method => method.Basis).Distinct().ToList() is [var basis]
            ? basis
            : $"each method's first runs, up to {methods.Max(method => method.Curves.Count)}";

    public static MethodEvidence Of(string config, string basis, IReadOnlyList<RunDetail> runs)
    {
        var tests = runs.Select(run => run.Predictions).OfType<TestPredictions>().Where(test => test.Classes.Count > 0).ToList();

        // Curves are averaged, not pooled, since two models' scores need not be on one scale.
        var curves = tests.SelectMany(RocCurve.Of).GroupBy(each => each.Class, each => each.Curve).OrderBy(each => each.Key);
        return new(
            config,
            basis,
            [.. runs.Select(run => run.Curve)],
            tests.Count > 0 ? new(tests) : null,
            [.. curves.Select(each => (tests[0].Classes[each.Key], RocCurve.Mean([.. each])))]);
    }
}
