namespace SpdBench.Models.Pipelines;

/// <summary>
/// What an estimator says of some samples: <see cref="Labels"/> when it classifies, <see cref="Values"/> when it regresses.
/// </summary>
public sealed record Predictions
{
    /// <summary>Indices into the data set's classes.</summary>
    public int[]? Labels { get; init; }

    public double[]? Values { get; init; }

    /// <summary>[samples, classes], where the estimator has them.</summary>
    public double[]? Probabilities { get; init; }

    /// <summary>[samples, classes] decision values, higher meaning more likely, where the estimator has them.</summary>
    public double[]? Decisions { get; init; }

    /// <summary>The samples that these predictions are for, when not for all (the ends of a night are not scored).</summary>
    public int[]? Rows { get; init; }
}
