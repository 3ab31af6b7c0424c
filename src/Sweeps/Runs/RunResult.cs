using System.Text.Json.Nodes;

namespace SpdBench.Sweeps.Runs;

public enum RunState
{
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

/// <summary>The small part of a result, which lists and reports read.</summary>
/// <param name="Metrics">Every metric that is defined for these predictions, asked for or not. All finite.</param>
/// <param name="Seconds">Time to fit and predict, with the training that a checkpoint brought.</param>
/// <param name="EpochSeconds">The mean over the last ten epochs, for networks.</param>
public sealed record RunResult(
    IReadOnlyDictionary<string, double> Metrics, double Seconds, double? EpochSeconds, IReadOnlyList<string> Warnings);

/// <summary>The bulky part of a result, which only a run's own page and the plots read.</summary>
public sealed record RunDetail
{
    public TestPredictions? Predictions { get; init; }

    public IReadOnlyList<CurvePoint> Curve { get; init; } = [];

    /// <summary>What steps chose from the data: <c>tuned</c> parameters, <c>channels_kept</c>.</summary>
    public JsonObject Chosen { get; init; } = [];

    public IReadOnlyList<string> Log { get; init; } = [];

    public Provenance? Provenance { get; init; }
}

/// <param name="Values"><c>train_loss</c>, <c>train_accuracy</c>, <c>validation_loss</c> and the like.</param>
public sealed record CurvePoint(double Epoch, double Seconds, IReadOnlyDictionary<string, double> Values);

public sealed record Provenance(string Version, string Device, string Cpu, string Runtime, string DataHash);

/// <summary>The truth and the prediction for each test sample.</summary>
public sealed record TestPredictions
{
    /// <summary>The samples' rows in the data set.</summary>
    public required int[] Rows { get; init; }

    /// <summary>Empty for regression.</summary>
    public IReadOnlyList<string> Classes { get; init; } = [];

    /// <summary>Class indices, or targets.</summary>
    public required double[] Truth { get; init; }

    /// <summary>Class indices, or values.</summary>
    public required double[] Predicted { get; init; }

    /// <summary>[samples, classes].</summary>
    public double[]? Probabilities { get; init; }

    /// <summary>[samples, classes] decision values, kept for two classes, and when there are no probabilities.</summary>
    public double[]? Decisions { get; init; }

    /// <summary>Each sample's recording, when the samples are consecutive sleep epochs and so make a hypnogram.</summary>
    public string[]? Recordings { get; init; }
}
