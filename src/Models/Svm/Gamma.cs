using System.Text.Json.Nodes;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Svm;

/// <summary>The coefficient of a non-linear kernel: a number, or a rule for taking it from the training set.</summary>
public sealed class Gamma : IParameterValue<Gamma>
{
    private readonly double _value;

    private Gamma(double value) => _value = value;

    /// <summary>1 / (features × the variance of all values).</summary>
    public static Gamma Scale { get; } = new(double.NaN);

    /// <summary>1 / features.</summary>
    public static Gamma Auto { get; } = new(double.NaN);

    public static JsonObject Schema =>
        WordOrNumber.Either(WordOrNumber.Words("scale", "auto"), new() { ["type"] = "number", ["exclusiveMinimum"] = 0 });

    public static implicit operator Gamma(double value) => new(value);

    public static Gamma Parse(Node node) => node.Is("scale") ? Scale
        : node.Is("auto") ? Auto
        : node.Number(value => value > 0, "gamma must be scale, auto or a number greater than 0");

    public JsonNode ToJson() => this == Scale ? "scale" : this == Auto ? "auto" : _value;

    internal double For(DenseMatrix samples)
    {
        if (this != Scale)
        {
            return this == Auto ? 1.0 / samples.Columns : _value;
        }

        var mean = samples.Values.Average();
        var variance = samples.Values.Average(value => (value - mean) * (value - mean));
        return variance > 0 ? 1 / (samples.Columns * variance) : 1;
    }
}
