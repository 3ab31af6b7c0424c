namespace SpdBench.Models.Sources.Heads;

/// <summary>Regions for sources that have no atlas: each is named after the part of the scalp above it.</summary>
internal static class CoarseRegions
{
    /// <summary>Nearer to the centre than this share of the radius, a source is under no part of the scalp.</summary>
    public const double Deep = 0.45;

    private static readonly (string Name, string Electrode)[] Lobes =
    [
        ("prefrontal", "Fp2"), ("frontal", "F4"), ("central", "C4"),
        ("temporal", "T8"), ("parietal", "P4"), ("occipital", "O2"),
    ];

    /// <summary>All but <c>deep</c>.</summary>
    public static IEnumerable<string> Names => Lobes.SelectMany(lobe => new[] { $"{lobe.Name}-lh", $"{lobe.Name}-rh" });

    /// <param name="hemisphere"><c>lh</c> or <c>rh</c>, where it is known.</param>
    public static string Of(Point3 source, ConcentricSpheres head, string? hemisphere = null)
    {
        var offset = source - head.Centre;
        if (offset.Length < Deep * head.Radius)
        {
            return "deep";
        }

        var mirrored = offset with { X = Math.Abs(offset.X) };
        var lobe = Lobes.MaxBy(lobe => TenFive.Find(lobe.Electrode)!.Value.Dot(mirrored));
        return $"{lobe.Name}-{hemisphere ?? (offset.X < 0 ? "lh" : "rh")}";
    }
}
