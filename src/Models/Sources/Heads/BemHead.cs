using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;

namespace SpdBench.Models.Sources.Heads;

/// <summary>A head of nested surfaces, for the boundary element method.</summary>
/// <param name="Surfaces">The scalp, the outer skull and the inner skull.</param>
/// <param name="Conductivities">Just inside each surface, in S/m.</param>
internal sealed record BemHead(IReadOnlyList<Surface> Surfaces, IReadOnlyList<double> Conductivities) : IConductor
{
    private const int SourcesAtOnce = 32;

    /// <summary>Gives rows of a solution that was computed before; null if there is none.</summary>
    public Func<int[], DenseMatrix>? ReadSolution { get; init; }

    public int VertexCount => Surfaces.Sum(surface => surface.Vertices.Count);

    public string InnerBoundary => Surfaces[^1].Name;

    public double MaxShareOutside => 0.1;

    public BemHead Moved(RigidMotion motion) =>
        this with { Surfaces = [.. Surfaces.Select(surface => surface.Moved(motion))] };

    /// <exception cref="InputException">A surface does not lie inside the one before it.</exception>
    public void CheckNesting(Action<string> warn)
    {
        foreach (var (outer, inner) in Surfaces.Zip(Surfaces.Skip(1)))
        {
            var outside = inner.Vertices.Zip(outer.Encloses(inner.Vertices)).Where(vertex => !vertex.Second).ToList();
            if (outside.Count > 0)
            {
                throw new InputException(
                    $"the {inner.Name} crosses the {outer.Name}: {outside.Count:N0} of its {inner.Vertices.Count:N0} "
                    + $"vertices are not inside it, such as that at {outside[0].First}. Mend the meshes.");
            }

            if ((inner.FindCrossing(outer) ?? outer.FindCrossing(inner)) is { } place)
            {
                warn($"the {inner.Name} crosses the {outer.Name} between its vertices, near {place}. "
                    + "Potentials there are not reliable; use finer meshes.");
            }
        }

        foreach (var surface in Surfaces)
        {
            if (surface.FindCrossing(surface) is { } place)
            {
                warn($"the {surface.Name} crosses itself near {place}. Potentials there are not reliable.");
            }
        }
    }

    /// <remarks>As in MNE, the margin is measured to the vertices, near which the method fails.</remarks>
    public bool[] Holds(IReadOnlyList<Point3> sources, double margin)
    {
        var vertices = PointLanes.Pack(Surfaces[^1].Vertices);
        bool IsClear(Point3 source) => margin == 0
            || !Array.Exists(vertices, lanes => Vector.LessThanAny(lanes.To(source).Length(), Vector.Create(margin)));
        return [.. sources.Zip(Surfaces[^1].Encloses(sources), (source, isInside) => isInside && IsClear(source))];
    }

    public double DistanceToScalp(Point3 electrode) => ScalpPoint.Of(electrode, Surfaces[0]).Distance;

    public DenseMatrix Gain(IReadOnlyList<Point3> electrodes, IReadOnlyList<Point3> sources)
    {
        var points = electrodes.Select(electrode => ScalpPoint.Of(electrode, Surfaces[0])).ToArray();
        var vertices = PointLanes.Pack(Surfaces.SelectMany(surface => surface.Vertices));
        var transfer = new DenseMatrix(vertices.Length * PointLanes.Count, points.Length);
        Transfer(points).Values.CopyTo(transfer.Values, 0);

        var gain = new DenseMatrix(3 * sources.Count, points.Length);
        var potentials = new DenseMatrix(3 * SourcesAtOnce, transfer.Rows);
        for (var first = 0; first < sources.Count; first += SourcesAtOnce)
        {
            var count = Math.Min(SourcesAtOnce, sources.Count - first);
            for (var source = 0; source < count; source++)
            {
                WriteUnbounded(sources[first + source], vertices, potentials, 3 * source);
            }

            Geometry.Matrix.Multiply(
                potentials.Values.AsSpan(0, 3 * count * transfer.Rows),
                transfer.Values,
                gain.Values.AsSpan(3 * first * gain.Columns, 3 * count * gain.Columns),
                3 * count,
                transfer.Rows,
                gain.Columns);
        }

        return gain.Transposed();
    }

    /// <summary>The conductivity just outside a surface. Air has none.</summary>
    public double Outside(int surface) => surface == 0 ? 0 : Conductivities[surface - 1];

    /// <summary>r/|r|³ at each vertex, in three rows: a dipole's potential in an endless medium, times 4πσ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteUnbounded(Point3 source, PointLanes[] vertices, DenseMatrix potentials, int firstRow)
    {
        var x = MemoryMarshal.Cast<double, Vector<double>>(potentials.Row(firstRow));
        var y = MemoryMarshal.Cast<double, Vector<double>>(potentials.Row(firstRow + 1));
        var z = MemoryMarshal.Cast<double, Vector<double>>(potentials.Row(firstRow + 2));
        for (var i = 0; i < vertices.Length; i++)
        {
            var toSource = vertices[i].To(source);
            var square = toSource.Dot(toSource);
            var scale = -Vector<double>.One / (square * Vector.SquareRoot(square));
            x[i] = toSource.X * scale;
            y[i] = toSource.Y * scale;
            z[i] = toSource.Z * scale;
        }
    }

    /// <summary>[vertices, electrodes]: what each electrode records of r/|r|³ at each vertex.</summary>
    private DenseMatrix Transfer(ScalpPoint[] points)
    {
        var weights = new DenseMatrix(VertexCount, points.Length);
        foreach (var (electrode, point) in points.Index())
        {
            foreach (var (vertex, weight) in point.Weights)
            {
                weights[vertex, electrode] = weight;
            }
        }

        int[] used = [.. points.SelectMany(point => point.Weights).Select(corner => corner.Vertex).Distinct()];
        var transfer = ReadSolution is null
            ? Collocation.Solve(this, weights)
            : ReadSolution(used).TransposedTimes(weights.SelectRows(used));
        return transfer.ScaleRows([.. Surfaces.SelectMany((surface, index) =>
            Enumerable.Repeat(1 / (2 * Math.PI * (Conductivities[index] + Outside(index))), surface.Vertices.Count))]);
    }
}
