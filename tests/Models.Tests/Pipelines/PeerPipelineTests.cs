using System.Text.Json.Nodes;
using SpdBench.Models.Pipelines;
using static SpdBench.Models.Tests.Pipelines.Fixtures;
using static SpdBench.Testing.ClassicalVectors;

namespace SpdBench.Models.Tests.Pipelines;

/// <summary>
/// Whole pipelines against pyRiemann 0.9 and scikit-learn 1.2, solved to convergence, on the reference signals taken at 32 Hz.
/// With two classes, the second stands for all but the first of the three.
/// </summary>
public sealed class PeerPipelineTests
{
    private static readonly Dictionary<string, JsonNode> Expected =
        JsonNode.Parse(File.ReadAllText(Repository.File("tests/vectors/pipelines.json"))).AsArray().ToDictionary(found => (string)found["pipeline"]);

    public static TheoryData<string> Pipelines => [.. Expected.Keys];

    [Theory]
    [MemberData(nameof(Pipelines))]
    public void A_pipeline_predicts_what_the_peers_predict(string steps)
    {
        var (found, samples) = (Expected[steps], VectorSignals.WithValues(VectorSignals.Shape with { SamplingRate = 32 }, VectorSignals.ToArray()));
        samples = (int)found["classes"] is > 0 and var classes
            ? samples.WithClasses([.. samples.Labels.Labels.Select(label => Math.Min(label, classes - 1))])
            : samples.WithTargets(Numbers(Data["targets"]));

        var predictions = Build(steps).Fit(samples.Rows(..27), new FitContext { Warn = Assert.Fail }).Predict(samples.Rows(27..));

        Close(Numbers(found["expected"]), (string)found["gives"] switch { "values" => predictions.Values, "decisions" => predictions.Decisions, _ => predictions.Probabilities }, 1e-5);
    }
}
