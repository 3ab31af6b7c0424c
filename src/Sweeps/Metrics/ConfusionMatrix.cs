using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Metrics;

/// <summary>
/// Counts of true against predicted classes, and the scores that follow from them, as scikit-learn defines them.
/// </summary>
public sealed class ConfusionMatrix
{
    // Sparse, so that memory follows the samples and not the square of the classes.
    private readonly Dictionary<(int Truth, int Predicted), int> _counts = [];
    private readonly int[] _actual;
    private readonly int[] _predicted;

    /// <summary>Pools one or more runs on the same data set.</summary>
    public ConfusionMatrix(params IReadOnlyList<TestPredictions> runs)
    {
        Classes = runs[0].Classes;
        _actual = new int[Classes.Count];
        _predicted = new int[Classes.Count];
        foreach (var run in runs)
        {
            for (var i = 0; i < run.Truth.Length; i++)
            {
                var truth = (int)run.Truth[i];
                var predicted = (int)run.Predicted[i];
                _counts[(truth, predicted)] = this[truth, predicted] + 1;
                _actual[truth]++;
                _predicted[predicted]++;
                Total++;
            }
        }
    }

    public IReadOnlyList<string> Classes { get; }

    public int Total { get; }

    public double Accuracy => (double)Indices.Sum(c => this[c, c]) / Total;

    /// <summary>The mean recall over the classes that occur.</summary>
    public double? BalancedAccuracy => Indices.Average(Recall);

    /// <summary>The mean F1 over the classes that occur or are predicted.</summary>
    public double? MacroF1 => Indices.Average(F1);

    /// <summary>Cohen's κ; null when chance agreement is already perfect.</summary>
    public double? Kappa
    {
        get
        {
            var chance = Indices.Sum(c => (double)_actual[c] * _predicted[c]) / ((double)Total * Total);
            return chance < 1 ? (Accuracy - chance) / (1 - chance) : null;
        }
    }

    private IEnumerable<int> Indices => Enumerable.Range(0, Classes.Count);

    public int this[int truth, int predicted] => _counts.GetValueOrDefault((truth, predicted));

    public int Support(int c) => _actual[c];

    /// <summary>0 for a class that occurs and is never predicted; null for one that does neither.</summary>
    public double? Precision(int c) => _predicted[c] > 0 ? (double)this[c, c] / _predicted[c] : _actual[c] > 0 ? 0 : null;

    public double? Recall(int c) => _actual[c] > 0 ? (double)this[c, c] / _actual[c] : null;

    public double? F1(int c) => _actual[c] + _predicted[c] > 0 ? 2.0 * this[c, c] / (_actual[c] + _predicted[c]) : null;
}
