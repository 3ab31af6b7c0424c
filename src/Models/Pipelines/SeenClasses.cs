using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Pipelines;

/// <summary>Those of a data set's classes that a training set holds.</summary>
/// <param name="Indices">Where each stands among the data set's.</param>
/// <param name="All">How many the data set has.</param>
internal sealed record SeenClasses(IReadOnlyList<string> Names, int[] Indices, int All)
{
    /// <summary>Checks a classifier's training set, and numbers its classes without gaps.</summary>
    public static (SeenClasses Classes, SampleSet Train) Of(Estimator step, SampleSet train)
    {
        var present = step.WithContrast(step.Accept(train));
        step.Check(train.Shape, train.Labels);
        return (new(present.Labels.Classes, [.. train.Labels.Labels!.Distinct().Order()], train.Labels.Classes.Count), present);
    }

    /// <summary>Predictions among the classes seen, as predictions among all.</summary>
    public Predictions Widen(Predictions predictions) => Indices.Length == All ? predictions : new()
    {
        Labels = Array.ConvertAll(predictions.Labels!, label => Indices[label]),
        Probabilities = Widen(predictions.Probabilities, 0),
        Decisions = Widen(predictions.Decisions, float.MinValue),
    };

    private double[]? Widen(double[]? values, double unseen)
    {
        if (values is null)
        {
            return null;
        }

        var wide = new double[values.Length / Indices.Length * All];
        Array.Fill(wide, unseen);
        for (var index = 0; index < values.Length; index++)
        {
            wide[(index / Indices.Length * All) + Indices[index % Indices.Length]] = values[index];
        }

        return wide;
    }
}
