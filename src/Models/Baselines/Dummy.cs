using SpdBench.Datasets.Samples;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Baselines;

/// <summary>The score to beat: it never looks at a sample.</summary>
[Step("dummy", "Chance level: always predicts the commonest training class, or the mean target.",
    DataKind.Signals, DataKind.Matrices, DataKind.MatricesPerFrequency, DataKind.Vectors, DataKind.SleepEpochs, DataKind.UnequalSignals)]
public sealed class Dummy : Estimator
{
    private Guess? _guess;

    public override bool Supports(TaskKind task) => true;

    public override void Fit(SampleSet train, FitContext context)
    {
        var truth = train.Labels;
        var weights = truth.WeightsOrOnes();
        var total = weights.Sum();
        if (truth.Task == TaskKind.Regression)
        {
            var mean = truth.Targets!.Zip(weights, (target, weight) => target * weight).Sum() / total;
            _guess = new(mean, null);
            return;
        }

        double[] priors = [.. truth.Classes.Select(
            (_, label) => weights.Where((_, row) => truth.Labels![row] == label).Sum() / total)];
        _guess = new(null, priors);
    }

    public override Predictions Predict(SampleSet samples) => this.Fitted(_guess) is { Priors: { } priors }
        ? new()
        {
            Labels = [.. Enumerable.Repeat(Array.IndexOf(priors, priors.Max()), samples.Count)],
            Probabilities = [.. Enumerable.Repeat(priors, samples.Count).SelectMany(row => row)],
        }
        : new() { Values = [.. Enumerable.Repeat(_guess!.Mean!.Value, samples.Count)] };

    internal override void Keep(StepState state) => _guess = state.Keep("guess", _guess);

    private sealed record Guess(double? Mean, double[]? Priors);
}
