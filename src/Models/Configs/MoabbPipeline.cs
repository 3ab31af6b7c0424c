using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Configs;

/// <summary>Translates one of MOABB's pipeline files, a list of Python classes, into a configuration.</summary>
internal static class MoabbPipeline
{
    // MOABB's evaluations search param_grid with three inner folds.
    private const int InnerFolds = 3;

    // Joins the bands of a filter bank as channels, which a list of bands in 'filter' has already done.
    private const string BandStacker = "moabb.ExtendedSSVEPSignal";

    private static readonly string[] WithoutEffect =
    [
        "n_jobs",
        "verbose",
        "random_state",
        "copy_X",
        "store_covariance",
        "decision_function_shape",
        "dual",
        "warm_start",
    ];

    private static readonly Dictionary<string, string> Steps = new(StringComparer.OrdinalIgnoreCase)
    {
        ["pyriemann.Covariances"] = "covariances",
        ["pyriemann.ERPCovariances"] = "erp_covariances",
        ["pyriemann.XdawnCovariances"] = "xdawn_covariances",
        ["pyriemann.TimeDelayCovariances"] = "time_delay_covariances",
        ["pyriemann.HankelCovariances"] = "time_delay_covariances",
        ["pyriemann.Shrinkage"] = "shrinkage",
        ["pyriemann.Xdawn"] = "xdawn",
        ["pyriemann.ElectrodeSelection"] = "select_electrodes",
        ["pyriemann.CSP"] = "csp",
        ["pyriemann.TangentSpace"] = "tangent_space",
        ["pyriemann.FGDA"] = "fgda",
        ["pyriemann.MDM"] = "mdm",
        ["pyriemann.FgMDM"] = "fgmdm",
        ["pyriemann.KNearestNeighbor"] = "knn",
        ["pyriemann.SVC"] = "svc",
        ["pyriemann.SVR"] = "svr",
        ["sklearn.SVC"] = "svc",
        ["sklearn.SVR"] = "svr",
        ["sklearn.LinearDiscriminantAnalysis"] = "lda",
        ["sklearn.QuadraticDiscriminantAnalysis"] = "qda",
        ["sklearn.LogisticRegression"] = "logistic_regression",
        ["sklearn.Ridge"] = "ridge",
        ["sklearn.StandardScaler"] = "standard_scaler",
        ["mne.Vectorizer"] = "vectorize",
        ["moabb.LogVariance"] = "log_variance",
        ["moabb.AugmentedDataset"] = "delay_embedding",
    };

    /// <summary>The <c>name</c>, <c>pipeline</c> and, from its <c>param_grid</c>, the <c>tune</c> of a configuration.</summary>
    public static MapNode Read(string path)
    {
        if (path.EndsWith(".py", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                "from_moabb reads MOABB's YAML pipelines, not its Python ones. Write the steps under 'pipeline'.");
        }

        var file = Yaml.Read(path).AsMap("a MOABB pipeline file");
        var items = (file["pipeline"] ?? throw file.Error("a MOABB pipeline file needs the key 'pipeline'."))
            .AsList()
            .Select(item => item.AsMap("a MOABB step"));
        var steps = items.Where(item => !BandStacker.Equals(ClassOf(item), StringComparison.OrdinalIgnoreCase))
            .Select(item => (Class: ClassOf(item), Step: Translate(item)))
            .ToList();
        var config = MapNode.Empty.With("pipeline", new ListNode([.. steps.Select(pair => pair.Step.ToNode())], file.Place));
        config = file["name"] is { } name ? config.With("name", name) : config;
        if (file["param_grid"]?.AsMap("param_grid") is not { Entries.Count: > 0 } grid)
        {
            return config;
        }

        // make_pipeline names each step after its class, in lower case.
        var names = steps.DistinctBy(pair => pair.Class.Split('.')[1], StringComparer.OrdinalIgnoreCase)
            .ToDictionary(
                pair => pair.Class.Split('.')[1].ToLowerInvariant(),
                pair => pair.Step.Name,
                StringComparer.OrdinalIgnoreCase);
        MapEntry Rename(MapEntry entry)
        {
            var parts = entry.Key.Split("__", 2);
            return parts.Length == 2 && names.TryGetValue(parts[0], out var ours)
                ? entry with { Key = $"{ours}.{parts[1]}" }
                : throw new InputException(Names.Unknown("step in param_grid", parts[0], names.Keys), entry.Place);
        }

        var search = new MapNode([.. grid.Entries.Select(Rename)], grid.Place);
        return config.With("tune", MapNode.Empty.With("folds", Node.FromJson(InnerFolds)).With("grid", search));
    }

    private static string ClassOf(MapNode item) => item["from"] is { } module && item["name"] is { } name
        ? $"{module.AsText("from").Split('.')[0].Trim()}.{name.AsText("name").Trim()}"
        : throw item.Error("a MOABB step needs 'name' and 'from'.");

    private static StepNode Translate(MapNode item) => Steps.TryGetValue(ClassOf(item), out var name)
        ? StepNode.Of(
            StepCatalogue.Get(name),
            (item["parameters"]?.AsMap("parameters") ?? MapNode.Empty).Without(WithoutEffect),
            item.Place)
        : throw item.Error(
            $"SpdBench has no step for {ClassOf(item)}; the 'external' step can run it in Python. It has steps for: "
            + $"{string.Join(", ", Steps.Keys)}.");
}
