namespace SpdBench.Models.Sources.Heads;

/// <summary>p ↦ Rp + shift, given the rows of the rotation R.</summary>
internal sealed record RigidMotion(Point3 RowX, Point3 RowY, Point3 RowZ, Point3 Shift)
{
    public static RigidMotion Identity { get; } = new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1), default);

    /// <summary>False if it scales, shears or mirrors.</summary>
    public bool IsRigid
    {
        get
        {
            const double Tolerance = 1e-3;
            double[] errors = [RowX.Length - 1, RowY.Length - 1, RowX.Dot(RowY), (RowX.Cross(RowY) - RowZ).Length];
            return Array.TrueForAll(errors, error => Math.Abs(error) < Tolerance) && Shift.IsFinite;
        }
    }

    /// <summary>To head coordinates: x through the ears from left to right, and y through the nasion.</summary>
    public static RigidMotion ToHead(Point3 nasion, Point3 leftEar, Point3 rightEar)
    {
        var x = (rightEar - leftEar).Unit;
        var origin = leftEar + (x * (nasion - leftEar).Dot(x));
        var y = (nasion - origin).Unit;
        var rotation = new RigidMotion(x, y, x.Cross(y), default);
        return rotation with { Shift = rotation.Turn(origin) * -1 };
    }

    public Point3 Turn(Point3 direction) => new(RowX.Dot(direction), RowY.Dot(direction), RowZ.Dot(direction));

    public Point3 Move(Point3 point) => Turn(point) + Shift;

    public RigidMotion Inverse()
    {
        // Not the transpose, since files hold R in single precision.
        var scale = 1 / RowX.Dot(RowY.Cross(RowZ));
        var x = RowY.Cross(RowZ) * scale;
        var y = RowZ.Cross(RowX) * scale;
        var z = RowX.Cross(RowY) * scale;
        var rotation = new RigidMotion(new(x.X, y.X, z.X), new(x.Y, y.Y, z.Y), new(x.Z, y.Z, z.Z), default);
        return rotation with { Shift = rotation.Turn(Shift) * -1 };
    }
}
