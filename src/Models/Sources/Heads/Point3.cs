namespace SpdBench.Models.Sources.Heads;

/// <summary>A position in metres, or a direction. In head coordinates x is to the right, y to the nose, z up.</summary>
internal readonly record struct Point3(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>Zero stays zero.</summary>
    public Point3 Unit => Length > 0 ? this * (1 / Length) : this;

    public bool IsFinite => double.IsFinite(Length);

    public static Point3 operator +(Point3 a, Point3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Point3 operator -(Point3 a, Point3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Point3 operator *(Point3 a, double factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    public static Point3 Of(ReadOnlySpan<double> xyz) => new(xyz[0], xyz[1], xyz[2]);

    public static Point3 Mean(IReadOnlyCollection<Point3> points) =>
        points.Aggregate(default(Point3), (sum, point) => sum + point) * (1.0 / points.Count);

    public double Dot(Point3 other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public Point3 Cross(Point3 other) => new(
        (Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    public double[] ToArray() => [X, Y, Z];

    public override string ToString() => $"({Millimetres(X)}, {Millimetres(Y)}, {Millimetres(Z)}) mm";

    // Adding zero turns −0 into 0.
    private static double Millimetres(double metres) => Math.Round(metres * 1000) + 0.0;
}
