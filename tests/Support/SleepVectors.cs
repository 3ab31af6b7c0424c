using System.Text.Json.Nodes;

namespace SpdBench.Testing;

/// <summary>Reference values from the authors' implementation of SPDTransNet.</summary>
internal static class SleepVectors
{
    private static readonly Lazy<string> Text = new(() => File.ReadAllText(Repository.File("tests/vectors/spdtransnet.json")));

    public static JsonNode Case(string name) => JsonNode.Parse(Text.Value).AsArray().Single(entry => (string)entry["name"] == name);

    public static double[] Flat(JsonNode values) => values is JsonArray list ? [.. list.SelectMany(Flat)] : [(double)values];

    public static long[] Shape(JsonNode values) => values is JsonArray list ? [list.Count, .. Shape(list[0])] : [];

    public static void AssertClose(JsonNode expected, IReadOnlyList<double> actual, double tolerance)
    {
        var values = Flat(expected);
        Assert.Equal(values.Length, actual.Count);
        Assert.All(values.Zip(actual), pair => Assert.True(Math.Abs(pair.First - pair.Second) <= tolerance, $"{expected.GetPath()}: expected {pair.First}, got {pair.Second}"));
    }
}
