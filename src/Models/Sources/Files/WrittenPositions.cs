using SpdBench.Datasets;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources.Files;

/// <summary>Electrodes as a file gives them, with x to the right and y to the nose as far as it says.</summary>
/// <param name="Points">A position that is missing is zero or NaN. Landmarks may be among them.</param>
internal sealed record WrittenPositions(IReadOnlyList<(string Name, Point3 Position)> Points)
{
    private static readonly (string Symbol, string Name, double Metres)[] Units =
        [("m", "metres", 1), ("cm", "centimetres", 0.01), ("mm", "millimetres", 0.001)];

    /// <summary><c>m</c>, <c>cm</c> or <c>mm</c>, if the file or its format says.</summary>
    public string? Unit { get; init; }

    /// <summary>Named points that are not channels, in the same unit and axes.</summary>
    public IReadOnlyList<(string Name, Point3 Position)> Others { get; init; } = [];

    /// <summary>Whether the format fixes them as head coordinates, whatever landmarks there are.</summary>
    public bool InHeadFrame { get; init; }

    /// <summary>Whether nothing says which way the axes point.</summary>
    public bool AxesAreAssumed { get; init; }

    public Electrodes ToElectrodes(Action<string> warn)
    {
        var channels = Points.Where(point => !Landmarks.IsOnlyLandmark(point.Name)).ToList();
        if (channels.Count > DataLimits.MaxChannels)
        {
            throw new InputException($"it has more than {DataLimits.MaxChannels:N0} electrodes, which is the limit.");
        }

        if (channels.CountBy(point => point.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InputException($"it has two electrodes named '{LabelText.List([twice])}'.");
        }

        var fromNames = !channels.Exists(point => IsGiven(point.Position));
        if (fromNames)
        {
            channels = channels.ConvertAll(point => (point.Name, StandardHead.PositionOf(point.Name) ?? default));
        }

        var placed = channels.FindAll(point => IsGiven(point.Position));
        if (placed.Count < 2)
        {
            throw new InputException(channels.Count == 0
                ? "it has no EEG channels."
                : "fewer than two of its channels have a position, or a name of the 10–05 system: "
                    + $"{LabelText.List(channels.Select(point => point.Name))}.");
        }

        if (channels.Except(placed).Select(point => point.Name).ToList() is [_, ..] missing)
        {
            warn($"channels with no position are left out of the lead field: {LabelText.List(missing)}.");
        }

        var written = new Electrodes(
            placed.ConvertAll(point => point.Name), placed.ConvertAll(point => point.Position));
        return fromNames ? written with { AreFromNames = true } : InHeadCoordinates(written, warn);
    }

    public static bool IsGiven(Point3 position) => position.IsFinite && position != default;

    private Electrodes InHeadCoordinates(Electrodes written, Action<string> warn)
    {
        var landmarks = InHeadFrame ? null : Landmarks.Among([.. Others, .. Points], warn);
        var moved = written.Positions.Select((landmarks?.ToHead() ?? RigidMotion.Identity).Move).ToList();
        var scale = MetresPerUnit(Electrodes.Median(moved.Select(position => position.Length)), warn);
        var electrodes = written with { Positions = moved.ConvertAll(position => position * scale) };
        landmarks?.CheckAgainst(electrodes, scale, warn);
        var namesConfirmAxes = electrodes.CheckAgainstNames(warn);
        if (AxesAreAssumed && landmarks is null && !namesConfirmAxes)
        {
            warn("nothing says which way its axes point, so x is taken to point to the right ear and y to the nose. "
                + "If not, the lead field is wrong. Add rows for NAS, LPA and RPA to be sure.");
        }

        electrodes.CheckDistinct(warn);
        return electrodes;
    }

    /// <summary>Files often state the wrong unit, and a head's size leaves no doubt.</summary>
    /// <param name="radius">The median distance from the origin.</param>
    private double MetresPerUnit(double radius, Action<string> warn)
    {
        if (radius is > 0.8 and < 1.2)
        {
            warn($"its positions are on a unit sphere, and are scaled to {StandardHead.Spheres.Radius * 1000:0} mm.");
            return StandardHead.Spheres.Radius / radius;
        }

        var unit = Array.Find(Units, unit => radius * unit.Metres is >= 0.03 and < 0.25);
        if (unit.Symbol is null)
        {
            throw new InputException(
                $"its electrodes are about {radius:G3} from the origin, which is no head's size in metres, "
                + "centimetres or millimetres.");
        }

        if (Array.Find(Units, stated => stated.Symbol == Unit).Name is { } statedName && statedName != unit.Name)
        {
            warn($"its positions should be in {statedName}, but are about {radius:G3} from the origin. "
                + $"They are read as {unit.Name}.");
        }

        return unit.Metres;
    }
}
