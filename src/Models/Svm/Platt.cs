using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Linear;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Svm;

/// <summary>Platt's sigmoid from a decision value to the probability of the positive class.</summary>
internal sealed record Platt(double Slope, double Intercept)
{
    private const double LeastProbability = 1e-7;

    /// <summary>A logistic regression in which each sample counts for both classes, by Platt's smoothed targets.</summary>
    public static Platt Fit(double[] decisions, bool[] positive, FitContext context)
    {
        var count = decisions.Length;
        var positives = positive.Count(sign => sign);
        var targets = Array.ConvertAll(
            positive, sign => sign ? (positives + 1.0) / (positives + 2) : 1.0 / (count - positives + 2));
        var features = DenseMatrix.Create(2, 2 * count, (feature, sample) => feature == 0 ? decisions[sample % count] : 1);
        var problem = new LogisticProblem(
            features,
            [.. Enumerable.Repeat(0, count), .. Enumerable.Repeat(-1, count)],
            1,
            [.. targets, .. targets.Select(target => 1 - target)]);
        var solution = LogisticNewton.Minimise(problem, 1e-5, 100, context);
        return new(solution[0, 0], solution[0, 1]);
    }

    /// <summary>
    /// The class probabilities p that agree best with pairwise ones: they minimise Σ (rⱼᵢ pᵢ − rᵢⱼ pⱼ)² = pᵀQp with Σp = 1,
    /// and so are proportional to (Q + 11ᵀ)⁻¹1.
    /// </summary>
    /// <param name="wins">For each pair, the probability of its first class.</param>
    public static double[] Couple(int classes, IReadOnlyList<(int First, int Second)> pairs, IEnumerable<double> wins)
    {
        var system = DenseMatrix.Create(classes, classes, (_, _) => 1);
        foreach (var ((first, second), win) in pairs.Zip(wins))
        {
            system[first, first] += (1 - win) * (1 - win);
            system[second, second] += win * win;
            system[first, second] = system[second, first] = 1 - (win * (1 - win));
        }

        var solution = Array.ConvertAll(
            system.Solve(DenseMatrix.Create(classes, 1, (_, _) => 1)).Values, value => Math.Max(0, value));
        var total = solution.Sum();
        return Array.ConvertAll(solution, value => value / total);
    }

    public double Probability(double decision) =>
        Math.Clamp(1 / (1 + Math.Exp(-((Slope * decision) + Intercept))), LeastProbability, 1 - LeastProbability);
}
