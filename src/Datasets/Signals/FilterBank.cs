using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Signals;

/// <summary>The value of <c>filter</c>: one band in Hz, or a list of them.</summary>
public sealed record FilterBank(IReadOnlyList<Bounds> Bands) : IParameterValue<FilterBank>
{
    private const int MaxBands = 64;

    public static JsonObject Schema => new()
    {
        ["anyOf"] = new JsonArray(
        Bounds.Schema, new JsonObject { ["type"] = "array", ["items"] = Bounds.Schema, ["maxItems"] = MaxBands })
    };

    /// <summary>The narrowest band that holds them all.</summary>
    internal Bounds Hull =>
        new(Bands.Min(band => band.Low ?? 0), Bands.Any(band => band.High is null) ? null : Bands.Max(band => band.High));

    public static FilterBank Parse(Node node)
    {
        Bounds[] bands = node.AsList() is [ListNode, ..] list ? [.. list.Select(Bounds.Parse)] : [Bounds.Parse(node)];
        return bands.Length > MaxBands ? throw node.Error($"'filter' has {bands.Length} bands, and the limit is {MaxBands}.")
            : bands.Any(band => band.Low < 0 || band.High <= 0)
                ? throw node.Error("the edges of 'filter' are frequencies, and cannot be negative.")
            : bands.Distinct().Count() < bands.Length
                ? throw node.Error("'filter' lists a band twice, which would make every covariance singular.")
            : new(bands);
    }

    public JsonNode ToJson() => new JsonArray([.. Bands.Select(band => band.ToJson())]);

    /// <summary>Null for a band that is open at both ends.</summary>
    internal static IirFilter? Design(Bounds band, double samplingRate) => band switch
    {
        { Low: > 0 and var low, High: { } high } => Butterworth.BandPass(low, high, samplingRate),
        { Low: > 0 and var low } => Butterworth.HighPass(low, samplingRate),
        { High: { } high } => Butterworth.LowPass(high, samplingRate),
        _ => null,
    };
}
