using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Models.Sources.Heads;

/// <summary>Named positions in head coordinates, and the checks that they are what they claim to be.</summary>
internal sealed record Electrodes(IReadOnlyList<string> Names, IReadOnlyList<Point3> Positions)
{
    /// <summary>The median distance from the scalp at which a fit is doubtful, and at which it is wrong.</summary>
    private const double LooseFit = 0.010, WrongFit = 0.015;

    private const double FarFromScalp = 0.025;

    /// <summary>Whether the positions are those of <see cref="StandardHead"/>, since the file has none.</summary>
    public bool AreFromNames { get; init; }

    public static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToArray();
        return sorted[sorted.Length / 2];
    }

    public double MedianDistanceTo(IConductor head) => Median(Positions.Select(head.DistanceToScalp));

    /// <returns>The median distance.</returns>
    public double CheckOnScalp(IConductor head, Action<string> warn)
    {
        var distances = Positions.Select(head.DistanceToScalp).ToArray();
        var median = Median(distances);
        var finding = $"half of the electrodes are {median * 1000:0} mm or more from the scalp. Are they in head "
            + "coordinates, and are the head model and the -trans.fif of this person and session?";
        if (median > WrongFit)
        {
            throw new InputException(finding);
        }

        if (median > LooseFit)
        {
            warn(finding);
        }

        var far = Names.Zip(distances).Where(electrode => electrode.Second > FarFromScalp)
            .Select(electrode => $"{electrode.First} ({electrode.Second * 1000:0} mm)")
            .ToList();
        if (far.Count > 0)
        {
            warn($"electrodes far from the scalp are moved onto it: {LabelText.List(far)}.");
        }

        return median;
    }

    public void CheckDistinct(Action<string> warn)
    {
        var shared = Names.Zip(Positions).GroupBy(electrode => electrode.Second, electrode => electrode.First)
            .Where(names => names.Count() > 1)
            .Select(names => string.Join(" = ", names.Take(4)))
            .ToList();
        if (shared.Count > 0)
        {
            warn($"some electrodes have the very same position: {LabelText.List(shared)}.");
        }
    }

    /// <summary>
    /// Where the names are those of the 10–05 system, they show turned or mirrored axes, and mixed-up labels.
    /// </summary>
    /// <returns>Whether the names confirm the axes.</returns>
    public bool CheckAgainstNames(Action<string> warn)
    {
        // Other caps have a few such names by chance: BioSemi's C3 is not above the motor cortex.
        const double LeastNamedShare = 0.7;
        const int LeastNamed = 4;

        // A mirror or a quarter turn gives about 0.2, and the tilt of one cap against another over 0.9.
        const double LeastCorrelation = 0.7;
        const double Misplaced = 0.6;

        var named = Enumerable.Range(0, Names.Count).Where(index => TenFive.Find(Names[index]) is not null).ToList();
        if (named.Count < Math.Max(LeastNamed, LeastNamedShare * Names.Count))
        {
            return false;
        }

        var given = Centred(named.ConvertAll(index => Positions[index]));
        var usual = Centred(named.ConvertAll(index => TenFive.Find(Names[index])!.Value));
        var scale = Math.Sqrt(SumOfDots(usual, usual) / SumOfDots(given, given));
        if (!(scale * SumOfDots(given, usual) / SumOfDots(usual, usual) >= LeastCorrelation))
        {
            throw new InputException(
                "the electrodes are not where their names say: the axes are turned or mirrored, or the names are in "
                + "another order than the positions. x must point to the right ear, y to the nose and z up, unless "
                + "the file says otherwise or has the positions of NAS, LPA and RPA.");
        }

        var misplaced = named.Where((_, i) => ((given[i] * scale) - usual[i]).Length > Misplaced).ToList();
        if (misplaced.Count > 0)
        {
            warn("some electrodes are far from where their names say: "
                + $"{LabelText.List(misplaced.Select(index => Names[index]))}. Are their labels mixed up?");
        }

        return true;
    }

    private static List<Point3> Centred(List<Point3> points)
    {
        var mean = Point3.Mean(points);
        return points.ConvertAll(point => point - mean);
    }

    private static double SumOfDots(List<Point3> a, List<Point3> b) => a.Zip(b, (x, y) => x.Dot(y)).Sum();
}
