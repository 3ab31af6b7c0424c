using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Models.Sources.Heads;

/// <summary>
/// The head of someone of whom only the channels' names are known. Its results are stored under the version of the
/// step <c>sources</c>, which must be raised with any change here, in the spheres, the positions or the regions.
/// </summary>
internal static class StandardHead
{
    public const string Caveat =
        "sources has no head model, so it uses a sphere with electrodes placed by their names. Activity may be "
        + "misplaced by centimetres, and the regions' names are only a rough guide.";

    /// <summary>Shares of the radius: the grid's spacing, its outer edge, and its floor below the centre.</summary>
    private const double Spacing = 0.105, Outermost = 0.8, Floor = 0.25;

    /// <summary>With this centre, the nasion and the ears come close to their places in head coordinates.</summary>
    public static ConcentricSpheres Spheres { get; } = new(new(0, 0, 0.04), 0.095);

    public static IReadOnlyList<string> RegionNames { get; } = LabelText.Sorted(CoarseRegions.Names);

    public static Point3? PositionOf(string channel) => Spheres.Centre + (TenFive.Find(channel) * Spheres.Radius);

    /// <exception cref="InputException">A channel has no name of the 10–05 system.</exception>
    public static Point3[] Electrodes(IReadOnlyList<string>? channels)
    {
        const string Cure = "give sources a 'lead_field', or 'electrodes' with 'sphere' or 'bem'.";
        if (channels is null)
        {
            throw new InputException(
                $"sources has no head model, and the channels have no names. Name them, or {Cure}");
        }

        return channels.Where(channel => PositionOf(channel) is null).ToList() is [_, ..] unknown
            ? throw new InputException(
                $"sources has no head model, and no position for {LabelText.List(unknown)}: the 10–05 system has no "
                + $"such electrode. Leave such channels out with the data set's 'channels' or 'bads', or {Cure}")
            : [.. channels.Select(channel => PositionOf(channel)!.Value)];
    }

    /// <summary>A grid where the cortex would be. No source is on the midline, and their normals are radial.</summary>
    public static Source[] Grid(ConcentricSpheres head)
    {
        var half = (int)Math.Ceiling(Outermost / Spacing);
        var axis = Enumerable.Range(-half, 2 * half).Select(index => (index + 0.5) * Spacing).ToArray();
        return
        [
            .. from z in axis
               from y in axis
               from x in axis
               let offset = new Point3(x, y, z)
               where offset.Length is >= CoarseRegions.Deep and <= Outermost && z >= -Floor
               select new Source(head.Centre + (offset * head.Radius), offset.Unit),
        ];
    }

    public static LeadField LeadField(IReadOnlyList<string>? channels)
    {
        var sources = Grid(Spheres);
        var gain = Spheres.Gain(Electrodes(channels), Array.ConvertAll(sources, source => source.Position));
        return new(gain, Array.ConvertAll(sources, source => CoarseRegions.Of(source.Position, Spheres)))
        {
            Normals = Array.ConvertAll(sources, source => source.Normal),
        };
    }
}
