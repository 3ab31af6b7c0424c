using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Models.Riemannian;

/// <summary>A rule for how many principal components to keep.</summary>
public sealed class DimensionReduction : IValidated
{
    [Parameter("So many, or all if there are fewer.", Name = "n_components", Min = 1)]
    public int? Components { get; init; }

    [Parameter(
        "The fewest that explain more than this share of the variance.", Name = "expl_var", Positive = true, Max = 1)]
    public double? ExplainedVariance { get; init; }

    [Parameter("Those that are less than so many times smaller than the largest.", Name = "max_cond", Min = 1)]
    public double? MaxCondition { get; init; }

    public void Validate()
    {
        double?[] rules = [Components, ExplainedVariance, MaxCondition];
        if (rules.Count(rule => rule is not null) != 1)
        {
            throw new InputException("dim_red needs exactly one of n_components, expl_var and max_cond.");
        }
    }

    /// <param name="eigenvalues">The largest first.</param>
    internal int CountOf(double[] eigenvalues)
    {
        if (ExplainedVariance is not { } share)
        {
            var count = Components ?? eigenvalues.Count(value => value * MaxCondition > eigenvalues[0]);
            return Math.Clamp(count, 1, eigenvalues.Length);
        }

        var wanted = share * eigenvalues.Sum();
        var explained = 0.0;
        foreach (var (index, value) in eigenvalues.Index())
        {
            explained += value;
            if (explained > wanted)
            {
                return index + 1;
            }
        }

        return eigenvalues.Length;
    }
}
