namespace SpdBench.Models.Sources.Heads;

/// <param name="Normal">To the cortex. It is zero in a volume, where there is none.</param>
internal sealed record Source(Point3 Position, Point3 Normal)
{
    /// <summary>Empty for none; null if nothing says, and it is named by its position.</summary>
    public string? Region { get; init; }

    /// <summary><c>lh</c> or <c>rh</c> on a cortical surface.</summary>
    public string? Hemisphere { get; init; }

    /// <summary>Its number on its surface, by which an atlas knows it.</summary>
    public int Vertex { get; init; }

    public Source Moved(RigidMotion motion) =>
        this with { Position = motion.Move(Position), Normal = motion.Turn(Normal) };
}

/// <summary>The coordinates that a file's positions are in, by FIF's numbers.</summary>
internal enum Frame
{
    Head = 4,
    Mri = 5,
}

/// <param name="SurfaceVertices">How many vertices each hemisphere's whole surface has, sources or not.</param>
internal sealed record SourceSpace(
    IReadOnlyList<Source> Sources, Frame Frame, IReadOnlyDictionary<string, int> SurfaceVertices);
