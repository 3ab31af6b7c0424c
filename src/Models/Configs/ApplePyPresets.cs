using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Configs;

/// <summary>The twelve pipelines of ApplePy, each with its search.</summary>
internal static class ApplePyPresets
{
    private const string Family = "applepy/";
    private const string Oas = "covariances: {estimator: oas}";
    private const string XdawnCovariances = "xdawn_covariances: {nfilter: 3, estimator: oas, xdawn_estimator: oas}";
    private const string Xdawn = "xdawn: {nfilter: 12, estimator: oas}";
    private const string Hankel = "time_delay_covariances: {delays: [2, 4, 8, 12, 16], estimator: oas}";
    private const string L1 = "logistic_regression: {solver: liblinear, penalty: l1}";
    private const string L2 = "logistic_regression: {solver: liblinear, penalty: l2}";
    private const string Selected = $"select_electrodes: {{nelec: 10}}, tangent_space, {L1}";
    private const string Filters = "nfilter: [1, 3, 5]";
    private const string Factors = "downsample.factor: [1, 2, 5, 10]";
    private const string Electrodes = "select_electrodes.nelec: [5, 10, 20]";

    private static readonly (string Name, string Steps, string Search)[] Table =
    [
        ("XdawnCovTSLR", $"{XdawnCovariances}, tangent_space, {L2}", $"xdawn_covariances.{Filters}"),
        ("XdawnCov", $"{XdawnCovariances}, mdm", $"xdawn_covariances.{Filters}"),
        ("Xdawn", $"{Xdawn}, downsample: {{factor: 5}}, vectorize, {L2}", $"xdawn.{Filters}, {Factors}"),
        ("CSP", $"{Xdawn}, {Oas}, csp: {{nfilter: 8}}, {L2}", $"xdawn.{Filters}, csp.{Filters}"),
        ("CSP2", $"select_electrodes: {{nelec: 10}}, {Oas}, csp: {{nfilter: 8}}, {L2}", $"{Electrodes}, csp.{Filters}"),
        ("cov", $"{Oas}, {Selected}", Electrodes),
        // With many channels, a short epoch has too few windows for its co-spectra to be of full rank.
        (
            "Cosp",
            $"cospectra: {{window: 32, overlap: 0.75, fmin: 1, shrinkage: 1e-4}}, per_frequency: {{pipeline: [{Selected}]}}",
            ""),
        ("HankelCov", $"downsample: {{factor: 2}}, {Hankel}, tangent_space: {{metric: logeuclid}}, {L1}", Factors),
        ("CSSP", $"{Hankel}, csp: {{nfilter: 30}}, {L1}", $"csp.{Filters}"),
        ("PSD", "band_power, logistic_regression", ""),
        ("MDM", $"{Oas}, mdm", ""),
        ("FgMDM", $"{Oas}, fgda, mdm", ""),
    ];

    /// <summary>Each as a sweep writes it: <c>applepy/CSP</c>.</summary>
    public static IReadOnlyList<string> All { get; } = [.. Table.Select(row => Family + row.Name)];

    /// <summary>
    /// The presets that a name, <c>applepy/*</c>, or a list of names stands for, their counts capped to suit the data.
    /// </summary>
    internal static List<Preset> Find(Node names, DataShape shape, SampleLabels labels)
    {
        if (names.AsList().Count == 0)
        {
            throw names.Error($"preset needs a name, such as {All[^2]} or {Family}*.");
        }

        return [.. names.AsList().SelectMany(Rows).Distinct().Select(row =>
        {
            var pipeline = new PipelineSpec(PipelineSpec.Parse(Preset.Placeless($"[{row.Steps}]")).Steps, names.Place);
            var search = Preset.Placeless($"{{{row.Search}}}").AsMap("a search");
            return PresetCaps.Apply(new Preset(row.Name, pipeline, search), shape, labels);
        })];
    }

    private static IEnumerable<(string Name, string Steps, string Search)> Rows(Node node)
    {
        var name = node.AsText("a preset").Trim();
        var rows = Array.FindAll(
            Table,
            row => name.Equals(Family + row.Name, StringComparison.OrdinalIgnoreCase)
                || name.Equals(Family + "*", StringComparison.OrdinalIgnoreCase));
        return rows.Length > 0 ? rows : throw node.Error(Names.Unknown("preset", name, [.. Presets.All, Family + "*"]));
    }
}
