using System.Numerics;
using System.Runtime.CompilerServices;

namespace SpdBench.Models.Sources.Heads;

/// <summary>One point in each lane of a SIMD vector.</summary>
internal readonly struct PointLanes(Vector<double> x, Vector<double> y, Vector<double> z)
{
    public Vector<double> X { get; } = x;

    public Vector<double> Y { get; } = y;

    public Vector<double> Z { get; } = z;

    public static int Count => Vector<double>.Count;

    /// <summary>The last point fills the lanes that are left over.</summary>
    public static PointLanes[] Pack(IEnumerable<Point3> points) => [.. points.Chunk(Count).Select(chunk =>
    {
        Vector<double> Axis(Func<Point3, double> axis) =>
            new([.. Enumerable.Range(0, Count).Select(lane => axis(chunk[Math.Min(lane, chunk.Length - 1)]))]);
        return new PointLanes(Axis(point => point.X), Axis(point => point.Y), Axis(point => point.Z));
    })];

    /// <summary>The vectors from these points to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PointLanes To(Point3 end) =>
        new(Vector.Create(end.X) - X, Vector.Create(end.Y) - Y, Vector.Create(end.Z) - Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Dot(in PointLanes other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Dot(Point3 other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Length() => Vector.SquareRoot(Dot(this));
}
