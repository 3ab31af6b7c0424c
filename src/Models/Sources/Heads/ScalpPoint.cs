namespace SpdBench.Models.Sources.Heads;

/// <summary>Where an electrode meets a mesh: the weights of the vertices whose potentials make its own.</summary>
/// <param name="Distance">From the electrode to that place.</param>
internal sealed record ScalpPoint((int Vertex, double Weight)[] Weights, double Distance)
{
    /// <summary>
    /// The electrode's foot on the plane of the nearest triangle, as in MNE. Above a ridge the foot lies a little
    /// outside the triangle, and one weight is negative.
    /// </summary>
    public static ScalpPoint Of(Point3 electrode, Surface scalp)
    {
        var nearest = Enumerable.Range(0, scalp.Triangles.Length)
            .MinBy(index => SquaredDistance(electrode, scalp.Triangles[index]));
        var triangle = scalp.Triangles[nearest];
        var face = scalp.Faces[nearest];
        var (p, q) = triangle.Coordinates(electrode);
        return new([(face.A, 1 - p - q), (face.B, p), (face.C, q)], Math.Sqrt(SquaredDistance(electrode, triangle)));
    }

    /// <summary>
    /// Triangles that meet in the nearest edge or vertex are equally near. MNE's choice among them follows from its
    /// metric in the plane, which has half the usual cross term; on a coarse mesh, another choice shows in the result.
    /// </summary>
    private static double SquaredDistance(Point3 point, Triangle triangle)
    {
        var height = (point - triangle.A).Dot(triangle.AreaNormal.Unit);
        var (p, q) = triangle.Coordinates(point);
        if (p >= 0 && q >= 0 && p + q < 1)
        {
            return height * height;
        }

        var ab = triangle.B - triangle.A;
        var ac = triangle.C - triangle.A;
        double Inner((double P, double Q) u, (double P, double Q) v) =>
            (u.P * v.P * ab.Dot(ab)) + (u.Q * v.Q * ac.Dot(ac)) + (((u.P * v.Q) + (u.Q * v.P)) * ab.Dot(ac) / 2);
        double ToEdge((double P, double Q) offset, (double P, double Q) edge)
        {
            var along = Math.Clamp(Inner(offset, edge) / Inner(edge, edge), 0, 1);
            var rest = (offset.P - (along * edge.P), offset.Q - (along * edge.Q));
            return Inner(rest, rest);
        }

        var besideA = Math.Min(ToEdge((p, q), (1, 0)), ToEdge((p, q), (0, 1)));
        return (height * height) + Math.Min(besideA, ToEdge((p - 1, q), (-1, 1)));
    }
}
