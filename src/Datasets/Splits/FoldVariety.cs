using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Splits;

/// <summary>Finds test sets on which scores such as κ or R² mean nothing.</summary>
internal static class FoldVariety
{
    /// <summary>Test targets hardly vary where their variance is under this share of the training targets'.</summary>
    private const double NarrowShare = 0.1;

    /// <summary>Whether one of several test sets lacks a class that another has, or has targets that hardly vary.</summary>
    public static bool IsLacking(IReadOnlyList<Fold> folds, SampleLabels labels)
    {
        if (labels.Labels is not { } classes)
        {
            return folds.Count > 1 && folds.Any(fold => IsNarrow(fold, labels.Targets!));
        }

        int Count(IEnumerable<int> rows) => rows.DistinctBy(row => classes[row]).Count();
        var all = Count(folds.SelectMany(fold => fold.Test));
        return folds.Any(fold => Count(fold.Test) < all);
    }

    public static bool IsNarrow(Fold fold, double[] targets)
    {
        double Variance(int[] rows) =>
            Math.Pow(TensorPrimitives.StdDev<double>(Array.ConvertAll(rows, row => targets[row])), 2);
        return fold.Test.Length > 0 && Variance(fold.Test) < NarrowShare * Variance(fold.Train);
    }
}
