namespace SpdBench.Models.Svm;

/// <summary>
/// Minimise ½βᵀKβ + qᵀβ with Σβ = 0, each β lying between 0 and its bound, which may be negative.
/// Variable t belongs to sample t mod n.
/// </summary>
/// <param name="Linear">q.</param>
internal sealed record DualProblem(double[] Linear, double[] Bounds)
{
    /// <summary>C-SVC, with β = yα.</summary>
    public static DualProblem Classification(bool[] positive, double[] costs) =>
        new(Array.ConvertAll(positive, sign => sign ? -1.0 : 1.0), [.. costs.Zip(positive, (cost, sign) => sign ? cost : -cost)]);

    /// <summary>ε-SVR, with β = (α, −α*).</summary>
    public static DualProblem Regression(double[] targets, double epsilon, double[] costs) =>
        new(
            [.. targets.Select(target => epsilon - target), .. targets.Select(target => -epsilon - target)],
            [.. costs, .. costs.Select(cost => -cost)]);
}
