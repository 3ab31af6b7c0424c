using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Signals;
using static SpdBench.Testing.ClassicalVectors;

namespace SpdBench.Models.Tests.Transfer;

/// <summary>
/// Generated epochs of three subjects, twelve each of three classes in turn, and what pyRiemann 0.9 makes of them.
/// Epoch 5 has a loud channel. Training has the first 30, and so half of the last subject.
/// </summary>
internal static class TransferVectors
{
    public static JsonNode Root { get; } =
        JsonNode.Parse(File.ReadAllText(Repository.File("tests/vectors/transfer.json")));

    public static SampleSet Recorded { get; } = new SampleSet(
        DataShape.Signals(4, 32),
        Numbers(Root["data"]["signals"]),
        new SampleLabels(36) { Subjects = [.. Enumerable.Range(0, 36).Select(row => $"{row / 12}")] })
        .WithClasses([.. Enumerable.Range(0, 36).Select(row => row % 3)]);

    public static SampleSet Matrices { get; } = new Covariances().Transform(Recorded);

    /// <summary>The first row of each matrix.</summary>
    public static SampleSet Vectors { get; } = Matrices.WithValues(
        DataShape.Vectors(4), [.. Enumerable.Range(0, 36).SelectMany(row => Matrices[row][..4].ToArray())]);

    /// <summary>Within 1e-6, or that share of a value above 1.</summary>
    public static void Agrees(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(
            expected, actual, (theirs, ours) => Math.Abs(theirs - ours) <= 1e-6 * Math.Max(1, Math.Abs(theirs)));
}
