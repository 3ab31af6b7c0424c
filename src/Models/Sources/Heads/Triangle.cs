namespace SpdBench.Models.Sources.Heads;

/// <summary>Its corners go round anticlockwise, seen from outside.</summary>
internal readonly record struct Triangle(Point3 A, Point3 B, Point3 C)
{
    /// <summary>The outward normal, as long as twice the area.</summary>
    public Point3 AreaNormal => (B - A).Cross(C - A);

    public Point3 Centre => (A + B + C) * (1.0 / 3);

    /// <summary>For the foot of a point on the plane, the p and q of A + p(B − A) + q(C − A).</summary>
    public (double P, double Q) Coordinates(Point3 point)
    {
        var normal = AreaNormal;
        var scaled = normal * (1 / normal.Dot(normal));
        return ((point - A).Cross(C - A).Dot(scaled), (B - A).Cross(point - A).Dot(scaled));
    }

    /// <summary>Whether the line between two points passes through it.</summary>
    public bool IsPiercedBy(Point3 from, Point3 to)
    {
        var normal = AreaNormal;
        var start = (from - A).Dot(normal);
        var end = (to - A).Dot(normal);
        if (start * end >= 0)
        {
            return false;
        }

        var (p, q) = Coordinates(from + ((to - from) * (start / (start - end))));
        return p >= 0 && q >= 0 && p + q <= 1;
    }
}
