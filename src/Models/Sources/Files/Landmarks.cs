using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources.Files;

/// <summary>The three points that define head coordinates, in the unit and axes of their file.</summary>
internal sealed record Landmarks(Point3 Nasion, Point3 LeftEar, Point3 RightEar)
{
    /// <summary>From ear to ear, in metres: a newborn's head and the largest.</summary>
    private const double LeastWidth = 0.05, MostWidth = 0.25;

    private static readonly string[][] Names =
        [["NAS", "NASION", "FIDNZ", "NZ"], ["LPA", "FIDT9"], ["RPA", "FIDT10"]];

    /// <summary>Nz may be an electrode too.</summary>
    public static bool IsOnlyLandmark(string name) =>
        ChannelNames.Electrode(name) is not "NZ" and var key && Names.Any(names => names.Contains(key));

    /// <summary>Null unless all three have a position.</summary>
    public static Landmarks? Among(IReadOnlyList<(string Name, Point3 Position)> points, Action<string> warn)
    {
        var placed = points.Where(point => WrittenPositions.IsGiven(point.Position)).ToList();
        var known = placed.ToLookup(point => ChannelNames.Electrode(point.Name), point => (Point3?)point.Position);
        var found = Array.ConvertAll(Names, names => names.SelectMany(name => known[name]).FirstOrDefault());
        if (found is [{ } nasion, { } left, { } right])
        {
            return new(nasion, left, right);
        }

        if (placed.Exists(point => IsOnlyLandmark(point.Name)))
        {
            var missing = Names.Where((_, index) => found[index] is null).Select(names => names[0]);
            warn($"its landmarks are not used, since there is no position for {LabelText.List(missing)}.");
        }

        return null;
    }

    public RigidMotion ToHead() => RigidMotion.ToHead(Nasion, LeftEar, RightEar) is { IsRigid: true } motion
        ? motion
        : throw new InputException("its landmarks NAS, LPA and RPA lie on one line.");

    /// <summary>Any three points give axes, so only the cap shows that they are the wrong ones.</summary>
    /// <param name="electrodes">After <see cref="ToHead"/>, in metres.</param>
    public void CheckAgainst(Electrodes electrodes, double metresPerUnit, Action<string> warn)
    {
        if (Electrodes.Median(electrodes.Positions.Select(position => position.Z)) < 0)
        {
            throw new InputException(
                "by its landmarks, most electrodes are below the ears and the nose. LPA and RPA are swapped, the "
                + "axes are mirrored, or the landmarks are in other coordinates than the electrodes.");
        }

        if ((RightEar - LeftEar).Length * metresPerUnit is (< LeastWidth or > MostWidth) and var width)
        {
            warn($"in the electrodes' unit, its landmarks LPA and RPA are {width * 1000:G3} mm apart. If they are in "
                + "another unit, the electrodes may be shifted.");
        }
    }
}
