using SpdBench.Datasets;

namespace SpdBench.Models.Saving;

/// <summary>
/// What a trained model says of some samples, with an entry for each. An entry is null where the model gives no answer,
/// as at the ends of a night.
/// </summary>
public sealed record ModelOutput
{
    /// <summary>Each sample's class; null for regression.</summary>
    public IReadOnlyList<string?>? Labels { get; init; }

    /// <summary>Each sample's value; null for classification.</summary>
    public IReadOnlyList<double?>? Values { get; init; }

    /// <summary>For each sample, one for each of the model's classes; null if the model has none.</summary>
    public IReadOnlyList<double[]?>? Probabilities { get; init; }

    /// <summary>The same for decision values, higher meaning more likely.</summary>
    public IReadOnlyList<double[]?>? Decisions { get; init; }

    /// <summary>Where each sample was read from; empty unless files were read.</summary>
    public IReadOnlyList<SampleOrigin> Origins { get; init; } = [];

    /// <summary>Whatever should make a reader doubt these predictions.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
