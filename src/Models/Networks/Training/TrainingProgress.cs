using System.Text.Json.Serialization;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks.Training;

/// <summary>How far a training has come: all that a checkpoint holds besides the learner's own state.</summary>
internal sealed class TrainingProgress
{
    public long Steps { get; set; }

    public List<TrainingPoint> Curve { get; init; } = [];

    /// <summary>Since the last point of the curve, as of the last checkpoint.</summary>
    public Tally Tally { get; set; } = Tally.Empty;

    /// <summary>Training time since the last point of the curve.</summary>
    public double Seconds { get; set; }

    /// <summary>The classes given to the unlabelled test samples after each of the last epochs.</summary>
    public List<int[]> LastPredictions { get; init; } = [];

    /// <summary>The best validation score so far, higher being better.</summary>
    public double? BestScore { get; set; }

    /// <summary>Validations since the best.</summary>
    public int SinceBest { get; set; }

    /// <summary>The learner's snapshot at the best score; empty before the first.</summary>
    [JsonIgnore]
    public byte[] BestWeights { get; set; } = [];
}
