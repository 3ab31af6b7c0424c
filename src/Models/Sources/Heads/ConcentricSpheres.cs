using System.Runtime.CompilerServices;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;

namespace SpdBench.Models.Sources.Heads;

/// <summary>A head of concentric shells, whose potentials are a series of Legendre polynomials.</summary>
/// <param name="Radius">Of the scalp. Electrodes are moved onto it along their radii.</param>
internal sealed record ConcentricSpheres(Point3 Centre, double Radius) : IConductor
{
    public const double MinRadius = 0.04;
    public const double MaxRadius = 0.15;

    /// <summary>Term n is about n²βⁿ for a source at β of the radius. The series ends when βⁿ is below this.</summary>
    private const double Negligible = 1e-10;

    /// <summary>From the inside out. These are MNE's: brain, fluid, skull and scalp.</summary>
    public IReadOnlyList<(double RelativeRadius, double Conductivity)> Shells { get; init; } =
        [(0.90, 0.33), (0.92, 1.0), (0.97, 0.004), (1, 0.33)];

    public string InnerBoundary => "innermost sphere";

    /// <summary>A brain is longer than it is wide, so its ends stick out of any sphere.</summary>
    public double MaxShareOutside => 0.2;

    public static ConcentricSpheres Fit(IReadOnlyList<Point3> electrodes) =>
        TryFit(electrodes) ?? throw new InputException(
            $"no sphere of a head's size fits these {electrodes.Count} electrodes. Give the sphere's centre and "
            + "radius, such as 0, 0, 0.04, 0.095.");

    /// <summary>By least squares, in which |p|² = 2c·p + r² − |c|² is linear.</summary>
    public static ConcentricSpheres? TryFit(IReadOnlyList<Point3> electrodes)
    {
        if (electrodes.Count < 4)
        {
            return null;
        }

        var mean = Point3.Mean(electrodes);
        var centred = DenseMatrix.FromRows(electrodes.Select(point => (point - mean).ToArray()));
        var squares = electrodes.Select(point => (point - mean).Dot(point - mean)).ToArray();
        var scatter = centred.TransposedTimes(centred);

        // Points on one ring lie on spheres of any size.
        const double Flat = 1e-3;
        if (scatter.Eigen().Values[0] > Flat * scatter.Trace())
        {
            var moments = centred.TransposedTimes(new(squares.Length, 1, squares));
            var offset = Point3.Of(scatter.Solve(moments).Values) * 0.5;
            if (Math.Sqrt(squares.Average() + offset.Dot(offset)) is >= MinRadius and <= MaxRadius and var radius)
            {
                return new(mean + offset, radius);
            }
        }

        return null;
    }

    public bool[] Holds(IReadOnlyList<Point3> sources, double margin) =>
        [.. sources.Select(source => (source - Centre).Length < (Shells[0].RelativeRadius * Radius) - margin)];

    public double DistanceToScalp(Point3 electrode) => Math.Abs((electrode - Centre).Length - Radius);

    public DenseMatrix Gain(IReadOnlyList<Point3> electrodes, IReadOnlyList<Point3> sources)
    {
        var factors = Enumerable.Range(1, TermsAt(Shells[0].RelativeRadius)).Select(Factor).ToArray();
        var directions = electrodes.Select(electrode => (electrode - Centre).Unit).ToArray();
        var gain = new DenseMatrix(electrodes.Count, 3 * sources.Count);
        foreach (var (index, source) in sources.Index())
        {
            var position = (source - Centre) * (1 / Radius);
            var terms = factors.AsSpan(0, Math.Min(TermsAt(position.Length), factors.Length));
            for (var row = 0; row < directions.Length; row++)
            {
                var potentials = Sum(terms, position, directions[row]);
                gain[row, 3 * index] = potentials.X;
                gain[row, (3 * index) + 1] = potentials.Y;
                gain[row, (3 * index) + 2] = potentials.Z;
            }
        }

        return gain;
    }

    private static int TermsAt(double eccentricity) => 2 + (int)(Math.Log(Negligible) / Math.Log(eccentricity));

    /// <summary>Σ fₙ βⁿ⁻¹ (n Pₙ(c) b + Pₙ′(c) (e − cb)), for a source at βb, an electrode at e, and c = b·e.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Point3 Sum(ReadOnlySpan<double> factors, Point3 source, Point3 electrode)
    {
        var eccentricity = source.Length;
        var outwards = source.Unit;
        var cosine = outwards.Dot(electrode);
        var previous = 1.0;
        var legendre = cosine;
        var derivative = 1.0;
        var power = 1.0;
        var radial = 0.0;
        var tangential = 0.0;
        for (var n = 1; n <= factors.Length; n++)
        {
            radial += factors[n - 1] * power * n * legendre;
            tangential += factors[n - 1] * power * derivative;
            var next = ((((2 * n) + 1) * cosine * legendre) - (n * previous)) * (1.0 / (n + 1));
            derivative = (cosine * derivative) + ((n + 1) * legendre);
            previous = legendre;
            legendre = next;
            power *= eccentricity;
        }

        return (outwards * radial) + ((electrode - (outwards * cosine)) * tangential);
    }

    /// <summary>
    /// fₙ. In each shell the potential is Arⁿ + B/rⁿ⁺¹. It starts as 1 on the scalp, where no current leaves, and is
    /// followed inwards with potential and current continuous. The innermost B is then the source's own field.
    /// </summary>
    private double Factor(int n)
    {
        var order = (2.0 * n) + 1;

        // Ar²ⁿ⁺¹ and B, which stay within range where A would not.
        var rising = (n + 1) / order;
        var falling = n / order;
        for (var shell = Shells.Count - 2; shell >= 0; shell--)
        {
            var inner = Shells[shell];
            var outer = Shells[shell + 1];
            rising *= Math.Pow(inner.RelativeRadius / outer.RelativeRadius, order);
            var potential = rising + falling;
            var slope = ((n * rising) - ((n + 1) * falling)) * outer.Conductivity / inner.Conductivity;
            rising = (((n + 1) * potential) + slope) / order;
            falling = ((n * potential) - slope) / order;
        }

        return 1 / (4 * Math.PI * Shells[0].Conductivity * Radius * Radius * falling);
    }
}
