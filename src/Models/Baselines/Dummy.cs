using SpdBench.Datasets.Samples;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Baselines;

/// <summary>The score to beat: it never looks at a sample.</summary>
[Step("dummy", "Chance level: always predicts the commonest training class, or the mean target.",
    DataKind.Signals, DataKind.Matrices, DataKind.MatricesPerFrequency, DataKind.Vectors, DataKind.SleepEpochs, DataKind.UnequalSignals)]
public sealed class Dummy : Estimator
{
    private Func<int, Predictions>? _predict;

    public override bool Supports(TaskKind task) => true;

    public override void Fit(SampleSet train, FitContext context)
    {
        var truth = train.Labels;
        var weights = truth.WeightsOrOnes();
        var total = weights.Sum();
        if (truth.Task == TaskKind.Regression)
        {
            var mean = truth.Targets!.Zip(weights, (target, weight) => target * weight).Sum() / total;
            _predict = count => new() { Values = [.. Enumerable.Repeat(mean, count)] };
            return;
        }

        double[] priors = [.. truth.Classes.Select(
            (_, label) => weights.Where((_, row) => truth.Labels![row] == label).Sum() / total)];
        _predict = count => new()
        {
            Labels = [.. Enumerable.Repeat(Array.IndexOf(priors, priors.Max()), count)],
            Probabilities = [.. Enumerable.Repeat(priors, count).SelectMany(row => row)],
        };
    }

    public override Predictions Predict(SampleSet samples) => this.Fitted(_predict)(samples.Count);
}
