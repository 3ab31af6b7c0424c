using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Sources.Heads;

/// <summary>The head as a conductor of current. All positions are in head coordinates.</summary>
internal interface IConductor
{
    /// <summary>For messages: what the sources must lie in.</summary>
    string InnerBoundary { get; }

    /// <summary>With a larger share of the sources outside, they were not made for this head.</summary>
    double MaxShareOutside { get; }

    /// <summary>Whether each source is in the brain, and at least <paramref name="margin"/> from its edge.</summary>
    bool[] Holds(IReadOnlyList<Point3> sources, double margin);

    double DistanceToScalp(Point3 electrode);

    /// <summary>[electrodes, 3 × sources], in volts for dipoles of 1 A·m along x, y and z.</summary>
    DenseMatrix Gain(IReadOnlyList<Point3> electrodes, IReadOnlyList<Point3> sources);
}
