using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources;

/// <summary>What is assumed of the currents before the data are seen: their axes and their strengths.</summary>
/// <param name="Gain">[channels, axes × sources].</param>
/// <param name="Deviations">The standard deviation of each column's current; null if all are alike.</param>
/// <param name="Axes">For each source: 3, or 1 if its orientation is fixed.</param>
internal sealed record SourcePrior(DenseMatrix Gain, double[]? Deviations = null, int Axes = 3)
{
    /// <summary>As in MNE, sources that are seen over 10 times more weakly than the best all weigh the same.</summary>
    private const double DepthLimit = 10;

    /// <param name="gain">[channels, 3 × sources].</param>
    /// <param name="normals">Needed if <paramref name="loose"/> is below 1. A source that has none stays free.</param>
    /// <param name="loose">The variance along the cortex, relative to that across it; 0 fixes the orientation.</param>
    /// <param name="depth">The exponent of depth weighting; 0 for none.</param>
    public static SourcePrior Of(DenseMatrix gain, IReadOnlyList<Point3>? normals, double loose, double depth)
    {
        if (loose == 1 && depth == 0)
        {
            return new(gain);
        }

        var axes = loose == 0 ? 1 : 3;
        var weights = depth == 0 ? null : DepthWeights(gain, depth);
        var turned = new DenseMatrix(gain.Rows, gain.Columns / 3 * axes);
        var deviations = new double[turned.Columns];
        for (var source = 0; source < gain.Columns / 3; source++)
        {
            var normal = loose == 1 ? default : normals![source].Unit;
            var basis = Basis(normal);
            for (var axis = 0; axis < axes; axis++)
            {
                var column = (axes * source) + axis;
                var isAlongCortex = axis > 0 && normal != default;
                deviations[column] = Math.Sqrt((weights?[source] ?? 1) * (isAlongCortex ? loose : 1));
                for (var row = 0; row < gain.Rows; row++)
                {
                    turned[row, column] = Point3.Of(gain.Row(row)[(3 * source)..]).Dot(basis[axis]);
                }
            }
        }

        return new(turned, deviations, axes);
    }

    /// <summary>Three perpendicular axes, the normal first.</summary>
    private static Point3[] Basis(Point3 normal)
    {
        var first = normal == default ? new Point3(0, 0, 1) : normal;
        var second = first.Cross(Math.Abs(first.X) < 0.5 ? new(1, 0, 0) : new(0, 1, 0)).Unit;
        return [first, second, first.Cross(second)];
    }

    /// <summary>s^−depth, where s is the largest eigenvalue of GᵀG over a source's three columns.</summary>
    private static double[] DepthWeights(DenseMatrix gain, double depth)
    {
        var strengths = new double[gain.Columns / 3];
        for (var source = 0; source < strengths.Length; source++)
        {
            var own = DenseMatrix.Create(gain.Rows, 3, (row, axis) => gain[row, (3 * source) + axis]);
            strengths[source] = own.TransposedTimes(own).Eigen().Values[^1];
        }

        var weakest = strengths.Max() / (DepthLimit * DepthLimit);
        var seen = Array.FindAll(strengths, strength => strength > 0);
        var floor = seen.Where(strength => strength < weakest).DefaultIfEmpty(seen.DefaultIfEmpty().Min()).Max();
        return Array.ConvertAll(strengths, strength => strength > floor ? Math.Pow(floor / strength, depth) : 1);
    }
}
