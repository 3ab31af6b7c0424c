using SpdBench.Datasets.Binary;
using SpdBench.Inputs;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources.Files;

/// <summary>Reads the source spaces of MNE's <c>-src.fif</c> or <c>-fwd.fif</c>: surfaces, volumes, or both.</summary>
internal static class SourceSpaceFile
{
    private const int SpaceBlock = 351;
    private const int Comment = 206, Points = 3510, Normals = 3511, Selection = 3513, NearestSource = 3515;
    private const int SpaceId = 3517, SpaceType = 3518;
    private const int SurfaceType = 1, VolumeType = 2;
    private const int LeftHemisphere = 101, RightHemisphere = 102;

    public static SourceSpace Read(string path) => FifBlock.Read(path, Read);

    public static SourceSpace Read(FifBlock file)
    {
        var blocks = file.Blocks(SpaceBlock).ToList();
        var sources = new List<Source>();
        var surfaceVertices = new Dictionary<string, int>();
        foreach (var block in blocks)
        {
            var points = block.Triples(Points, "the sources' positions");
            var hemisphere = block.Number(SpaceType) == SurfaceType ? HemisphereOf(block, points) : null;
            if (hemisphere is not null && !surfaceVertices.TryAdd(hemisphere, points.Length))
            {
                throw new InputException($"it has two surfaces of the hemisphere {hemisphere}.");
            }

            sources.AddRange(SourcesOf(block, points, hemisphere));
        }

        if (sources.Count == 0)
        {
            throw new InputException("it holds no sources. Give MNE's -src.fif.");
        }

        FifBlock.RequireMetres("the source space", sources.Select(source => source.Position));
        var centre = Point3.Mean(sources.ConvertAll(source => source.Position));
        if (sources.Count > 1 && sources.TrueForAll(source => (source.Position - centre).Length < 0.0005))
        {
            throw new InputException(
                "all its sources lie within a millimetre. Were their metres taken for millimetres, and converted?");
        }

        return blocks.Select(block => block.Frame(FifBlock.CoordinateFrame)).Distinct().ToList() is [{ } frame]
            ? new(sources, frame, surfaceVertices)
            : throw new InputException("its source spaces do not name one coordinate frame.");
    }

    private static string HemisphereOf(FifBlock block, Point3[] points) => block.Number(SpaceId) switch
    {
        LeftHemisphere => "lh",
        RightHemisphere => "rh",
        _ => Point3.Mean(points).X < 0 ? "lh" : "rh",
    };

    private static IEnumerable<Source> SourcesOf(FifBlock block, Point3[] points, string? hemisphere)
    {
        var inUse = block.Numbers(Selection);
        var normals = block.Number(SpaceType) == VolumeType ? new Point3[points.Length] : ReadNormals(block);
        if (normals.Length != points.Length || (inUse.Length > 0 && inUse.Length != points.Length))
        {
            throw ByteReader.Damaged($"a source space does not describe each of its {points.Length:N0} points");
        }

        // The volumes of a mixed space are named after their structures, such as Left-Amygdala.
        var structure = hemisphere is null && block.Text(Comment) is { Length: > 0 } name ? name : null;
        return Enumerable.Range(0, inUse.Length).Where(vertex => inUse[vertex] != 0).Select(vertex =>
            new Source(points[vertex], normals[vertex].Unit)
            {
                Region = structure,
                Hemisphere = hemisphere,
                Vertex = vertex,
            });
    }

    /// <summary>Where the file says which patch of cortex each source stands for, its normal is the patch's.</summary>
    private static Point3[] ReadNormals(FifBlock block)
    {
        var normals = block.Triples(Normals, "the sources' normals");
        var nearest = block.Numbers(NearestSource);
        if (nearest.Length == 0)
        {
            return normals;
        }

        if (nearest.Length != normals.Length || !Array.TrueForAll(nearest, v => v >= 0 && v < normals.Length))
        {
            throw ByteReader.Damaged("its patches do not fit its surface");
        }

        var sums = new Point3[normals.Length];
        foreach (var (source, normal) in nearest.Zip(normals))
        {
            sums[(int)source] += normal;
        }

        return [.. sums.Zip(normals, (sum, own) => sum == default ? own : sum)];
    }
}
