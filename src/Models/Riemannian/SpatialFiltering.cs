using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Riemannian;

/// <summary>FXFᵀ for filters F of [filters, channels], or the logarithms of its diagonal.</summary>
internal static class SpatialFiltering
{
    public static DataShape ShapeOf(int filters, bool log) =>
        log ? DataShape.Vectors(filters) : DataShape.Matrices(filters);

    public static SampleSet Filter(this Step step, SampleSet samples, DenseMatrix filters, bool log)
    {
        var columns = filters.Transposed();
        var filtered = new DenseMatrix(filters.Rows, filters.Rows);
        step.Accept(samples, DataShape.Matrices(columns.Rows));
        return step.Map(samples, ShapeOf(filters.Rows, log), (sample, output) =>
        {
            Geometry.Matrix.Congruence(columns.Values, sample, filtered.Values, columns.Rows, columns.Columns);
            if (log && filtered.Diagonal().Min() <= 0)
            {
                step.RequireDefinite(new(columns.Rows, columns.Rows, sample.ToArray()), samples.Shape);
            }

            (log ? Array.ConvertAll(filtered.Diagonal(), Math.Log) : filtered.Values).CopyTo(output);
        });
    }
}
