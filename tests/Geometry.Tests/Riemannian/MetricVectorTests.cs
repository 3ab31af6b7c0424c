using System.Text.Json.Nodes;
using SpdBench.Geometry.Riemannian;
using static SpdBench.Testing.ClassicalVectors;

namespace SpdBench.Geometry.Tests.Riemannian;

public sealed class MetricVectorTests
{
    [Theory]
    [MemberData(nameof(Cases), "mean", MemberType = typeof(ClassicalVectors))]
    public void Weighted_means_are_pyRiemanns(string parameters) =>
        Matches(Case("mean", parameters), Of(parameters).Mean(Matrices(..27), Numbers(Data["weights"]), Assert.Fail).Values);

    [Theory]
    [MemberData(nameof(Cases), "distance", MemberType = typeof(ClassicalVectors))]
    public void Distances_are_pyRiemanns(string parameters) => Matches(Case("distance", parameters), [Of(parameters).Distance(Matrices(..)[0], Matrices(..)[1])]);

    [Theory]
    [MemberData(nameof(Cases), "tangent_vector", MemberType = typeof(ClassicalVectors))]
    public void Tangent_vectors_are_pyRiemanns(string parameters) => Matches(Case("tangent_vector", parameters), Of(parameters).ToTangent(Matrices(..2), Matrices(..)[2]).Values);

    [Theory]
    [MemberData(nameof(Cases), "kernel", MemberType = typeof(ClassicalVectors))]
    public void Kernels_are_pyRiemanns(string parameters) => Matches(Case("kernel", parameters), Of(parameters).Kernel(Matrices(..2), Matrices(3..6), Matrices(..)[2]).Values);

    private static Metric Of(string parameters) => Metric.Named((string)JsonNode.Parse(parameters)["metric"]);

    private static MatrixBatch Matrices(Range rows) => new(5, [.. Data["matrices"].AsArray().Take(rows).SelectMany(Numbers)]);
}
