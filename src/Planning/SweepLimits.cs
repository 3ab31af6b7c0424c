using SpdBench.Inputs;

namespace SpdBench.Planning;

/// <summary>What keeps planning quick and small. Each is checked by arithmetic, before anything is expanded.</summary>
public static class SweepLimits
{
    public const int Runs = 200_000;
    public const int Datasets = 100;

    /// <summary>Over all data sets, grids expanded.</summary>
    public const int Configurations = 20_000;

    /// <summary>Candidates of all searches together; each is checked against the data.</summary>
    public const int Candidates = 200_000;

    /// <summary>Samples × folds × seeds, for one data set; each split is computed to name its runs.</summary>
    public const long SplitRows = 1_000_000_000;

    /// <summary>Of all configurations written out, with the content of the files that they name.</summary>
    public const int ConfigurationBytes = 100_000_000;

    /// <summary>Of all trials written out: each has its own copy of its configuration.</summary>
    public const int TrialBytes = 1_000_000_000;

    internal static void Check(double count, long limit, string what, Place? place)
    {
        if (count > limit)
        {
            throw new InputException(
                $"the sweep has {(count < 1e18 ? $"{count:N0}" : $"{count:0.#e0}")} {what}; the limit is {limit:N0}. Divide it into several sweeps.",
                place);
        }
    }
}
