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

    /// <summary>
    /// The sphere by which to name the sources of a head that is not one. It is the standard head, unless the cap is
    /// elsewhere, as when an MRI's coordinates stand for the head's: their origin is about 4 cm higher.
    /// </summary>
    public static ConcentricSpheres Outline(IReadOnlyList<Point3> electrodes, Action<string> warn)
    {
        // The centres of real caps in head coordinates lie within about 15 mm of the standard one.
        const double Elsewhere = 0.025;
        var standard = StandardHead.Spheres;
        if (ConcentricSpheres.TryFit(electrodes) is not { } cap || (cap.Centre - standard.Centre).Length < Elsewhere)
        {
            return standard;
        }

        warn($"the electrodes lie round {cap.Centre}, and in head coordinates that would be near {standard.Centre}. "
            + "Sources with no atlas are named from that centre, and their regions are tilted if the axes are.");
        return cap;
    }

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
