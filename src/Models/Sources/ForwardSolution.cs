using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Models.External;
using SpdBench.Models.Sources.Files;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources;

/// <summary>A lead field that was made from a head model's files. Only the client makes one.</summary>
/// <param name="Positions">Of the sources, in head coordinates.</param>
/// <param name="Description">For a person to check: topics, each with a line of text.</param>
internal sealed record ForwardSolution(
    LeadField LeadField, IReadOnlyList<Point3> Positions, IReadOnlyList<KeyValuePair<string, string>> Description)
{
    /// <summary>Nearer than this to a vertex of the inner skull, a source's gain is mostly the mesh's error.</summary>
    private const double TooNear = 0.002;

    /// <exception cref="InputException">A file cannot be read, or the files do not fit together.</exception>
    public static ForwardSolution Of(HeadFiles files, Action<string> warn)
    {
        files.Validate();
        if (files.Forward is { } path)
        {
            var ready = ForwardFile.Read(path);
            var sources = Atlas.Apply(ready.Space, files.Annot, warn).Sources;
            var cap = OutlineFor(sources, ready.Electrodes, warn);
            return InputException.At(
                new Place(path), () => Assemble(ready.Gain, ready.Channels, sources, cap, [], warn));
        }

        var model = HeadModel.Read(files, warn);
        LeadField.CheckSize(model.Electrodes.Names.Count, model.Sources.Count);
        var kept = InputException.At(files.Sources is null ? null : new(files.Sources), () => Keep(model, files, warn));
        var inside = model.Conductor.Gain(
            model.Electrodes.Positions, Array.ConvertAll(kept, source => model.Sources[source].Position));

        // The others keep their columns, so that the lead field's sources are those of the source space.
        var gain = new DenseMatrix(inside.Rows, 3 * model.Sources.Count);
        for (var row = 0; row < gain.Rows; row++)
        {
            foreach (var (index, source) in kept.Index())
            {
                inside.Row(row).Slice(3 * index, 3).CopyTo(gain.Row(row)[(3 * source)..]);
            }
        }

        var outline = model.Conductor as ConcentricSpheres
            ?? OutlineFor(model.Sources, model.Electrodes.Positions, warn);
        return Assemble(gain, model.Electrodes.Names, model.Sources, outline, model.Description, warn);
    }

    /// <summary>The <c>.npz</c> that <see cref="LeadField.Read"/> reads. It appears whole or not at all.</summary>
    public void Write(string path)
    {
        var partial = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            using (var file = new NumpyWriter(partial))
            {
                file.Add("lead_field", [LeadField.Gain.Rows, LeadField.Gain.Columns], row => LeadField.Gain.Row(row));
                file.Add("channels", [.. LeadField.Channels!]);
                file.Add("regions", [.. LeadField.Regions]);
                file.Add("source_positions", [Positions.Count, 3], source => Positions[source].ToArray());
                var normals = LeadField.Normals!;
                file.Add(LeadField.NormalsVariable, [normals.Count, 3], source => normals[source].ToArray());
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private static ConcentricSpheres OutlineFor(
        IReadOnlyList<Source> sources, IReadOnlyList<Point3> electrodes, Action<string> warn) =>
        sources.Any(source => source.Region is null) ? CoarseRegions.Outline(electrodes, warn) : StandardHead.Spheres;

    /// <summary>The numbers of the sources that are inside the head.</summary>
    private static int[] Keep(HeadModel model, HeadFiles files, Action<string> warn)
    {
        var head = model.Conductor;
        int[] Holding(int[] sources, double margin)
        {
            var holds = head.Holds(Array.ConvertAll(sources, source => model.Sources[source].Position), margin);
            return [.. sources.Where((_, index) => holds[index])];
        }

        string Listed(int[] sources) => LabelText.List(
            sources.Select(source => $"source {source} at {model.Sources[source].Position}"), most: 3);
        int[] all = [.. Enumerable.Range(0, model.Sources.Count)];
        var inside = Holding(all, 0);
        if (all.Except(inside).ToArray() is [_, ..] outside)
        {
            var finding = $"{outside.Length:N0} of {all.Length:N0} sources are outside the {head.InnerBoundary}";
            if (outside.Length > head.MaxShareOutside * all.Length)
            {
                throw new InputException(
                    $"{finding}: {Listed(outside)}. Are the sources, the head and the electrodes of one person, and "
                    + $"is {files.Key("trans")} right?");
            }

            warn($"{finding}, and are left out: {Listed(outside)}.");
        }

        var kept = files.Mindist > 0 ? Holding(inside, files.Mindist / 1000) : inside;
        if (kept.Length == 0)
        {
            throw new InputException($"{files.Key("mindist")} of {files.Mindist} mm leaves no source.");
        }

        if (head is BemHead && kept.Except(Holding(kept, TooNear)).ToArray() is [_, ..] near)
        {
            warn($"{near.Length:N0} sources are within {TooNear * 1000:0} mm of the {head.InnerBoundary}, where the "
                + $"method is inaccurate: {Listed(near)}. {files.Key("mindist")} 5 leaves such sources out.");
        }

        return kept;
    }

    /// <param name="outline">The sphere by which sources that have no region are given one.</param>
    private static ForwardSolution Assemble(
        DenseMatrix gain,
        IReadOnlyList<string> channels,
        IReadOnlyList<Source> sources,
        ConcentricSpheres outline,
        IReadOnlyList<KeyValuePair<string, string>> description,
        Action<string> warn)
    {
        bool IsSilent(int source) =>
            Enumerable.Range(0, gain.Rows).All(row => !gain.Row(row).Slice(3 * source, 3).ContainsAnyExcept(0));
        string[] regions = [.. sources.Select((source, index) =>
            IsSilent(index) ? "" : source.Region ?? CoarseRegions.Of(source.Position, outline, source.Hemisphere))];
        var lost = sources.Select(source => source.Region).OfType<string>().Except(regions.Append(""));
        if (lost.ToList() is [_, ..] emptied)
        {
            warn($"regions whose sources are all left out are left out too: {LabelText.List(emptied)}.");
        }

        var leadField = new LeadField(gain, regions, channels)
        {
            Normals = [.. sources.Select(source => source.Normal)],
        };
        var named = regions.Count(region => region.Length > 0);
        var coarse = sources.Where((source, index) => source.Region is null && regions[index].Length > 0).Count();
        return new(leadField, [.. sources.Select(source => source.Position)],
        [
            .. description,
            new("channels", $"{channels.Count}: {LabelText.List(channels)}"),
            new("sources", $"{sources.Count:N0}, of which {named:N0} are in a region"
                + (coarse > 0 ? $"; {coarse:N0} have no atlas, and are named roughly by their positions" : "")),
            new("regions", $"{leadField.RegionNames.Count}: {LabelText.List(leadField.RegionNames)}"),
        ]);
    }
}
