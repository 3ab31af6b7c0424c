using System.Text.Json.Serialization;

namespace SpdBench.Sweeps;

/// <summary>The key of a protocol that a curve varies.</summary>
public enum CurveAxis
{
    Calibration,
    TrainSize,
}

/// <summary>Where a data set stands on a curve of scores against the amount of training data.</summary>
/// <param name="Dataset">The name of the data set as a whole.</param>
/// <param name="Amount">Trials of each class; or training samples, or up to 1 their fraction.</param>
public sealed record CurvePlace(string Dataset, CurveAxis Over, double Amount)
{
    [JsonIgnore]
    public bool IsFraction => Over == CurveAxis.TrainSize && Amount <= 1;

    [JsonIgnore]
    public string Text => Over == CurveAxis.Calibration
        ? $"{Amount} calibration trial{(Amount == 1 ? "" : "s")}"
        : IsFraction ? $"{100 * Amount:G10}% of the training set" : $"{Amount} training samples";
}
