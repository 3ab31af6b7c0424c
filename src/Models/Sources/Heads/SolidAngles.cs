using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Sources.Heads;

/// <summary>The solid angles under which points see a surface's triangles: positive from inside.</summary>
internal static class SolidAngles
{
    /// <summary>For each point, that of the whole surface: 4π inside, and 0 outside.</summary>
    public static double[] Totals(Surface surface, IReadOnlyList<Point3> points)
    {
        var packed = PointLanes.Pack(points);
        var totals = new Vector<double>[packed.Length];
        foreach (var triangle in surface.Triangles)
        {
            AddAngles(triangle, packed, totals);
        }

        return MemoryMarshal.Cast<Vector<double>, double>(totals.AsSpan())[..points.Count].ToArray();
    }

    /// <summary>
    /// ∫ φ dΩ over the surface, where φ is 1 at one vertex and falls linearly to 0 at its neighbours. A triangle adds
    /// nothing for its own corners.
    /// </summary>
    /// <returns>[vertices, points], with further columns that fill the last SIMD vector.</returns>
    public static DenseMatrix OfVertices(Surface surface, IReadOnlyList<Point3> points)
    {
        var packed = PointLanes.Pack(points);
        var angles = new DenseMatrix(surface.Vertices.Count, packed.Length * PointLanes.Count);
        Span<Vector<double>> Row(int vertex) => MemoryMarshal.Cast<double, Vector<double>>(angles.Row(vertex));
        foreach (var (face, triangle) in surface.Faces.Zip(surface.Triangles))
        {
            AddShares(triangle, packed, Row(face.A), Row(face.B), Row(face.C));
        }

        return angles;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddAngles(Triangle triangle, PointLanes[] points, Span<Vector<double>> totals)
    {
        var areaNormal = triangle.AreaNormal;
        for (var i = 0; i < points.Length; i++)
        {
            totals[i] += new View(triangle, points[i]).Angle(areaNormal);
        }
    }

    /// <summary>
    /// With the point at the origin, corner k at yₖ, the plane at height h, and gₖ the gradient of φₖ:
    /// ∫ φₖ dΩ = (1 − gₖ·yₖ) Ω − h gₖ·Σ m ∫ dl/|y|, summed over the edges, whose outward normals in the plane are m.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddShares(
        Triangle triangle,
        PointLanes[] points,
        Span<Vector<double>> ofA,
        Span<Vector<double>> ofB,
        Span<Vector<double>> ofC)
    {
        var areaNormal = triangle.AreaNormal;
        var normal = areaNormal.Unit;
        var bc = triangle.C - triangle.B;
        var ca = triangle.A - triangle.C;
        var ab = triangle.B - triangle.A;
        var lengths = new Point3(bc.Length, ca.Length, ab.Length);
        var gradientA = normal.Cross(bc) * (1 / areaNormal.Length);
        var gradientB = normal.Cross(ca) * (1 / areaNormal.Length);

        // gₖ·m for the edges BC, CA and AB.
        Point3 AcrossEdges(Point3 gradient) => new(
            gradient.Dot(bc.Cross(normal).Unit),
            gradient.Dot(ca.Cross(normal).Unit),
            gradient.Dot(ab.Cross(normal).Unit));
        var acrossA = AcrossEdges(gradientA);
        var acrossB = AcrossEdges(gradientB);
        for (var i = 0; i < points.Length; i++)
        {
            var view = new View(triangle, points[i]);
            var angle = view.Angle(areaNormal);
            var height = view.A.Dot(normal);
            var edges = new PointLanes(
                AlongEdge(view.LengthB + view.LengthC, lengths.X),
                AlongEdge(view.LengthC + view.LengthA, lengths.Y),
                AlongEdge(view.LengthA + view.LengthB, lengths.Z));
            var shareA = angle - (view.A.Dot(gradientA) * angle) - (height * edges.Dot(acrossA));
            var shareB = angle - (view.B.Dot(gradientB) * angle) - (height * edges.Dot(acrossB));
            var isApart = Vector.GreaterThan(view.LengthA * view.LengthB * view.LengthC, Vector<double>.Zero);
            ofA[i] += Vector.ConditionalSelect(isApart, shareA, Vector<double>.Zero);
            ofB[i] += Vector.ConditionalSelect(isApart, shareB, Vector<double>.Zero);
            ofC[i] += Vector.ConditionalSelect(isApart, angle - shareA - shareB, Vector<double>.Zero);
        }
    }

    /// <summary>∫ dl/|y| along an edge, from the sum of the distances to its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Vector<double> AlongEdge(Vector<double> distances, double length) =>
        Vector.Log((distances + Vector.Create(length)) / (distances - Vector.Create(length)));

    /// <summary>
    /// .NET has none for vectors. Four halvings of the angle leave a tangent below 0.2, where eleven terms of the
    /// series are exact to rounding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Vector<double> Atan2(Vector<double> y, Vector<double> x)
    {
        for (var halving = 0; halving < 4; halving++)
        {
            x += Vector.SquareRoot((x * x) + (y * y));
        }

        ReadOnlySpan<double> coefficients =
            [1.0 / 21, 1.0 / 19, 1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1];
        var tangent = y / x;
        var square = tangent * tangent;
        var series = Vector<double>.Zero;
        foreach (var coefficient in coefficients)
        {
            series = Vector.Create(coefficient) - (square * series);
        }

        return 16 * tangent * series;
    }

    /// <summary>A triangle's corners, as seen from some points.</summary>
    private readonly struct View
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public View(in Triangle triangle, in PointLanes points)
        {
            A = points.To(triangle.A);
            B = points.To(triangle.B);
            C = points.To(triangle.C);
            LengthA = A.Length();
            LengthB = B.Length();
            LengthC = C.Length();
        }

        public PointLanes A { get; }

        public PointLanes B { get; }

        public PointLanes C { get; }

        public Vector<double> LengthA { get; }

        public Vector<double> LengthB { get; }

        public Vector<double> LengthC { get; }

        /// <summary>tan(Ω/2) = a·(b × c) / (|a||b||c| + (a·b)|c| + (a·c)|b| + (b·c)|a|).</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Angle(Point3 areaNormal) => 2 * Atan2(
            A.Dot(areaNormal),
            (LengthA * LengthB * LengthC) + (A.Dot(B) * LengthC) + (A.Dot(C) * LengthB) + (B.Dot(C) * LengthA));
    }
}
