using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;
using SpdBench.Models.Transfer;
using static SpdBench.Models.Tests.Pipelines.Fixtures;
using static SpdBench.Models.Tests.Transfer.TransferVectors;
using static SpdBench.Testing.ClassicalVectors;

namespace SpdBench.Models.Tests.Transfer;

/// <summary>Single steps against pyRiemann 0.9.</summary>
public sealed class PeerStepTests
{
    /// <summary>The training rows whose results are kept, one of each subject.</summary>
    private static readonly int[] Kept = [0, 13, 25];

    private static readonly Dictionary<string, JsonNode> Cases = Root["cases"].AsArray().ToDictionary(found =>
        $"{found["step"]} {found["parameters"].ToJsonString()} on "
        + $"{((bool?)found["weighted"] == true ? "weighted " : "")}{found["input"]}");

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_step_gives_what_pyriemann_gives(string name)
    {
        var found = Cases[name];
        var samples = SamplesOf(found);
        var train = samples.Rows(..30);
        var test = samples.Rows(30..);
        var step = Make<Step>((string)found["step"], found["parameters"].ToJsonString());
        var context = new FitContext { Tested = test.Labels, Warn = Assert.Fail };
        var expected = Numbers(found["expected"]);
        switch (step)
        {
            case Potato potato:
                var clean = potato.FitTransform(train, context);
                int[] dropped = [.. Numbers(found["dropped"]).Select(row => (int)row)];
                Assert.Equal(train.Select([.. Enumerable.Range(0, 30).Except(dropped)]).ToArray(), clean.ToArray());
                Assert.Equal(dropped.Length, potato.Dropped);
                Agrees(expected, potato.ZScores(test));
                break;
            case Transformer transformer:
                var trained = transformer.FitTransform(train, context).Select(Kept);
                double[] values = [.. trained.ToArray(), .. transformer.Transform(test).ToArray()];

                // The sign of an eigenvector is arbitrary.
                Agrees(expected, (string)found["gives"] == "magnitudes" ? values.Select(Math.Abs) : values);
                break;
            default:
                step.Fit(train, context);
                var predictions = ((Estimator)step).Predict(test);
                Agrees(expected, predictions.Values ?? predictions.Probabilities);
                Assert.Equal(found["labels"]?.AsArray().Select(label => (int)label), predictions.Labels);
                break;
        }
    }

    /// <summary>The turns are ones that pyRiemann undoes; for many others it stops at a local minimum.</summary>
    [Theory]
    [InlineData("euclid")]
    [InlineData("riemann")]
    public void Rotation_undoes_a_turn_as_pyriemann_does(string metric)
    {
        var centred = new Recenter().FitTransform(Matrices, new());
        var target = centred.Rows(24..);
        var turned = Root["data"]["turns"].AsArray()
            .Select(turn => new DenseMatrix(4, 4, Numbers(turn)).Transposed())
            .SelectMany(turn => target.Each(matrix => matrix.Congruence(turn)).ToArray());

        var rotated = Rotated(centred.WithValues(centred.Shape, [.. turned, .. target.ToArray()]), metric);

        Agrees(Numbers(Rotation(metric)["turned_back"]), rotated.Select([0, 13]).ToArray());
    }

    [Theory]
    [InlineData("euclid")]
    [InlineData("riemann")]
    public void Where_no_turn_is_exact_the_class_means_end_no_further_apart_than_pyriemanns(string metric)
    {
        var rotated = Rotated(new Recenter().FitTransform(Matrices, new()), metric);

        DenseMatrix Mean(int subject, int label) =>
            Metric.Riemann.Mean(rotated.Select(
                [.. Enumerable.Range(0, 4).Select(trial => (12 * subject) + (3 * trial) + label)]).AsBatch());
        double Loss(int subject) =>
            Enumerable.Range(0, 3)
                .Sum(label => Math.Pow(Metric.Named(metric).Distance(Mean(subject, label), Mean(2, label)), 2));
        Assert.All(Numbers(Rotation(metric)["losses"]).Index(), theirs =>
            Assert.InRange(Loss(theirs.Index), 0, theirs.Item + 1e-6));
    }

    private static JsonNode Rotation(string metric) =>
        Root["rotations"].AsArray().Single(each => (string)each["metric"] == metric);

    private static SampleSet Rotated(SampleSet samples, string metric) =>
        Make<Rotate>("rotate", $"{{metric: {metric}}}")
        .FitTransform(samples, new() { Tested = samples.Rows(24..).Labels, Warn = Assert.Fail });

    private static SampleSet SamplesOf(JsonNode found)
    {
        var samples = (string)found["input"] switch { "signals" => Recorded, "vectors" => Vectors, _ => Matrices };
        return (bool?)found["weighted"] == true ? samples.WithWeights(Numbers(Root["data"]["weights"]))
            : (bool?)found["regression"] == true ? samples.WithTargets(Numbers(Root["data"]["targets"]))
            : samples;
    }
}
