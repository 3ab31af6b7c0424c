using System.Numerics.Tensors;
using SpdBench.Geometry.Kernels;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;

namespace SpdBench.Models.Sources.Heads;

/// <summary>
/// The boundary element method by linear collocation. The vertices' potentials v follow from those in an endless
/// medium by Mv = v∞, with M = I − ΓΩ/2π + 1/n. Ω holds the <see cref="SolidAngles"/>; Γ is σ⁻ − σ⁺ of the surface that
/// is seen, over σ⁻ + σ⁺ of the one that it is seen from; and 1/n fixes the constant that a potential leaves free.
/// </summary>
internal static class Collocation
{
    /// <summary>M takes 8 bytes for each pair of vertices: 1.2 GB at this size.</summary>
    public const int MaxVertices = 12_000;

    /// <summary>A skull that conducts this much less than the brain makes the plain solution inaccurate.</summary>
    private const double IsolatingRatio = 0.1;

    /// <summary>SᵀW for the solution S. Only the electrodes' rows of S are needed, so M is never inverted.</summary>
    /// <param name="weights">W: [vertices, electrodes], zero but on the scalp.</param>
    public static DenseMatrix Solve(BemHead head, DenseMatrix weights)
    {
        if (head.VertexCount > MaxVertices)
        {
            throw new InputException(
                $"the surfaces have {head.VertexCount:N0} vertices; the limit is {MaxVertices:N0}. "
                + "Use 5,120 triangles for each (ico=4 in MNE), or give the -bem-sol.fif.");
        }

        var transfer = SolveTransposed(head, weights);
        var ratio = head.Conductivities[^2] / head.Conductivities[^1];
        if (ratio > IsolatingRatio)
        {
            return transfer;
        }

        // The isolated skull approach solves the brain alone first. On the scalp that comes to
        // S ← ratio · S (I − 2S₀), with the lone brain's solution S₀ acting on the inner skull's columns.
        var brain = new BemHead([head.Surfaces[^1]], [1]);
        var onBrain = transfer.Values.AsSpan((head.VertexCount - brain.VertexCount) * transfer.Columns);
        var isolated = SolveTransposed(brain, new(brain.VertexCount, transfer.Columns, onBrain.ToArray()));
        TensorPrimitives.MultiplyAdd(isolated.Values, -2, onBrain, onBrain);
        return transfer * ratio;
    }

    private static DenseMatrix SolveTransposed(BemHead head, DenseMatrix right)
    {
        var solution = right.Copy();
        return BlockedElimination.Solve(TransposedSystem(head).Values, solution.Values, right.Rows, right.Columns)
            ? solution
            : throw new InputException("the head's equations have no solution. Do two of its surfaces touch?");
    }

    private static DenseMatrix TransposedSystem(BemHead head)
    {
        var n = head.VertexCount;
        var system = new DenseMatrix(n, n);
        int Start(int surface) => head.Surfaces.Take(surface).Sum(earlier => earlier.Vertices.Count);
        foreach (var (seen, surface) in head.Surfaces.Index())
        {
            foreach (var (viewer, points) in head.Surfaces.Select(other => other.Vertices).Index())
            {
                var angles = SolidAngles.OfVertices(surface, points);
                if (seen == viewer)
                {
                    CompleteOwnAngles(surface, angles);
                }

                var gamma = (head.Conductivities[seen] - head.Outside(seen))
                    / (head.Conductivities[viewer] + head.Outside(viewer));
                var firstRow = Start(seen);
                var firstColumn = Start(viewer);
                for (var vertex = 0; vertex < angles.Rows; vertex++)
                {
                    var entries = system.Row(firstRow + vertex).Slice(firstColumn, points.Count);
                    TensorPrimitives.Multiply(angles.Row(vertex)[..points.Count], -gamma / (2 * Math.PI), entries);
                    TensorPrimitives.Add(entries, 1.0 / n, entries);
                }
            }
        }

        Geometry.Matrix.AddToDiagonal(system.Values, n, 1);
        return system;
    }

    /// <summary>
    /// A point on a smooth surface sees it under 2π, and the flat triangles round a vertex leave a part of that out.
    /// Half of it goes to the vertex, and half to its neighbours.
    /// </summary>
    private static void CompleteOwnAngles(Surface surface, DenseMatrix angles)
    {
        var missing = Array.ConvertAll(angles.ColumnMeans(), mean => (2 * Math.PI) - (mean * angles.Rows));
        var around = surface.Faces.SelectMany(face => face.Edges).ToLookup(edge => edge.From, edge => edge.To);
        foreach (var neighbours in around)
        {
            var vertex = neighbours.Key;
            angles[vertex, vertex] = missing[vertex] / 2;
            foreach (var neighbour in neighbours)
            {
                angles[neighbour, vertex] += missing[vertex] / (2 * neighbours.Count());
            }
        }
    }
}
