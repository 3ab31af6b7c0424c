using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources.Files;

/// <summary>Gives the sources on the cortex their regions, from one <c>.annot</c> for each hemisphere.</summary>
internal static class Atlas
{
    /// <param name="paths">If one hemisphere's is left out, it is looked for beside the other's.</param>
    public static SourceSpace Apply(SourceSpace space, IReadOnlyList<string> paths, Action<string> warn)
    {
        if (paths.Count == 0)
        {
            return space;
        }

        if (space.SurfaceVertices.Count == 0)
        {
            throw new InputException(
                "an .annot names the vertices of a cortical surface, and these sources are on none. Leave it out.",
                new Place(paths[0]));
        }

        if (paths.GroupBy(HemisphereOf).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException(
                $"this is a second .annot of the hemisphere {twice.Key}. Give one for each.", new Place(twice.Last()));
        }

        var regions = space.SurfaceVertices.ToDictionary(
            surface => surface.Key, surface => Read(PathOf(surface.Key, paths), surface.Key, surface.Value));
        var sources = space.Sources
            .Select(source => source.Hemisphere is { } side
                ? source with { Region = regions[side][source.Vertex] }
                : source)
            .ToList();
        var empty = regions.Values.SelectMany(names => names)
            .Except(sources.Select(source => source.Region).Append(""));
        if (empty.ToList() is [_, ..] lost)
        {
            warn($"regions that hold no source are left out: {LabelText.List(lost!)}.");
        }

        return space with { Sources = sources };
    }

    /// <summary>Nothing in the file says which it is.</summary>
    private static string HemisphereOf(string path) => Path.GetFileName(path).Split('.') switch
    {
        var parts when parts.Contains("lh") != parts.Contains("rh") => parts.Contains("lh") ? "lh" : "rh",
        _ => throw new InputException(
            "its name does not say which hemisphere it is of. Name it as FreeSurfer does: lh.aparc.annot.",
            new Place(path)),
    };

    private static string PathOf(string hemisphere, IReadOnlyList<string> paths)
    {
        if (paths.FirstOrDefault(path => HemisphereOf(path) == hemisphere) is { } given)
        {
            return given;
        }

        var parts = Path.GetFileName(paths[0]).Split('.').Select(part => part is "lh" or "rh" ? hemisphere : part);
        return Path.Join(Path.GetDirectoryName(paths[0]), string.Join('.', parts));
    }

    private static string[] Read(string path, string hemisphere, int vertices)
    {
        var regions = AnnotFile.Read(path);
        return regions.Length == vertices
            ? Array.ConvertAll(regions, region => region.Length == 0 ? "" : $"{region}-{hemisphere}")
            : throw new InputException(
                $"it has {regions.Length:N0} vertices, and the sources' surface of {hemisphere} has {vertices:N0}. "
                + "It is of another subject, or of the other hemisphere.",
                new Place(path));
    }
}
