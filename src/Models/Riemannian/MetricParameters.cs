using System.Text.Json.Nodes;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Models.Riemannian;

/// <summary>The metric of a step that only takes means. A <see cref="Metric"/> converts to it.</summary>
public sealed record MeanMetric(Metric Mean) : IParameterValue<MeanMetric>
{
    public static JsonObject Schema => MetricKeys.NameSchema("mean");

    public static implicit operator MeanMetric(Metric metric) => new(metric);

    public static MeanMetric Parse(Node node) => MetricKeys.Part(node, "mean", ["mean"]);

    public JsonNode ToJson() => Mean.Name;
}

/// <summary>The metric of a step's means, and that of its distances. One <see cref="Metric"/> converts to both.</summary>
public sealed record DistanceMetric(Metric Mean, Metric Distance) : IParameterValue<DistanceMetric>
{
    internal const string Summary = "riemann, logeuclid, euclid, logchol, harmonic, logdet, wasserstein or kullback_sym; or {mean, distance} with one for each.";

    private static readonly string[] Keys = ["mean", "distance"];

    public static JsonObject Schema => MetricKeys.Schema(Keys);

    public static implicit operator DistanceMetric(Metric metric) => new(metric, metric);

    public static DistanceMetric Parse(Node node) =>
        new(MetricKeys.Part(node, "mean", Keys), MetricKeys.Part(node, "distance", Keys));

    public JsonNode ToJson() => MetricKeys.ToJson(Keys, Mean, Distance);
}

/// <summary>
/// The metric of a step's reference point, and that of its tangent map. One <see cref="Metric"/> converts to both.
/// </summary>
public sealed record TangentMetric(Metric Mean, Metric Map) : IParameterValue<TangentMetric>
{
    internal const string Summary = "riemann, logeuclid, euclid, logchol or wasserstein; or {mean, map}, where the mean may also be harmonic, logdet or kullback_sym.";

    private static readonly string[] Keys = ["mean", "map"];

    public static JsonObject Schema => MetricKeys.Schema(Keys);

    public static implicit operator TangentMetric(Metric metric) => new(metric, metric);

    public static TangentMetric Parse(Node node) => new(MetricKeys.Part(node, "mean", Keys), MetricKeys.Part(node, "map", Keys));

    public JsonNode ToJson() => MetricKeys.ToJson(Keys, Mean, Map);
}

/// <summary>The metrics of <see cref="FgMdm"/>. One <see cref="Metric"/> converts to all three.</summary>
public sealed record FgMdmMetric(Metric Mean, Metric Distance, Metric Map) : IParameterValue<FgMdmMetric>
{
    private static readonly string[] Keys = ["mean", "distance", "map"];

    public static JsonObject Schema => MetricKeys.Schema(Keys);

    public static implicit operator FgMdmMetric(Metric metric) => new(metric, metric, metric);

    public static FgMdmMetric Parse(Node node) =>
        new(MetricKeys.Part(node, "mean", Keys), MetricKeys.Part(node, "distance", Keys), MetricKeys.Part(node, "map", Keys));

    public JsonNode ToJson() => MetricKeys.ToJson(Keys, Mean, Distance, Map);
}
