using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Networks.Building;

/// <summary>
/// What one example is between two layers. Signals and matrices may have leading dimensions, such as bands or windows.
/// </summary>
internal enum LayerKind
{
    /// <summary>[…, channels, times].</summary>
    Signals,

    /// <summary>[…, n, n], positive definite.</summary>
    Matrices,

    /// <summary>[…, n, n], symmetric only, as a matrix logarithm is.</summary>
    Symmetric,

    /// <summary>[features].</summary>
    Vectors,

    /// <summary>[classes], or [1] for regression: what a head gives, and a network ends with.</summary>
    Scores,
}

/// <summary>All that is known of an example between two layers, without its values.</summary>
internal sealed record LayerShape(LayerKind Kind, IReadOnlyList<int> Dims)
{
    /// <summary>Whether it is in single precision. Matrices never are.</summary>
    public bool Single { get; init; }

    /// <summary>The highest rank that matrices can have, where something is known to limit it.</summary>
    public int Rank { get; init; } = int.MaxValue;

    /// <summary>
    /// The most rows of signals that are not sums of the others and a constant, as far as the layer before can tell.
    /// </summary>
    public int IndependentRows { get; init; } = int.MaxValue;

    /// <summary>Values in one example. It may be past any integer.</summary>
    public double Size => Dims.Aggregate(1.0, (size, length) => size * length);

    /// <summary>The last dimension: the side of matrices, the length of signals or of vectors.</summary>
    public int Last => Dims[^1];

    /// <summary>How many signals or matrices an example holds.</summary>
    public double Groups => Size / Dims[^1] / Dims[^2];

    public static LayerShape Of(DataShape data, bool single) => data.Kind switch
    {
        DataKind.Signals => new(LayerKind.Signals, data.Dims) { Single = single },
        DataKind.Vectors => new(LayerKind.Vectors, data.Dims) { Single = single },
        _ => new(LayerKind.Matrices, data.Dims),
    };

    public static string Describe(LayerKind kind) => kind switch
    {
        LayerKind.Matrices => "SPD matrices",
        LayerKind.Symmetric => "symmetric matrices",
        _ => kind.ToString().ToLowerInvariant(),
    };

    /// <summary>The same leading dimensions, and these in place of the last <paramref name="replaced"/>.</summary>
    public LayerShape WithLast(int replaced, params int[] dims) => this with { Dims = [.. Dims.SkipLast(replaced), .. dims] };

    /// <summary>A vector in the same precision.</summary>
    public LayerShape Vector(double length, LayerKind kind = LayerKind.Vectors) => new(kind, [(int)length]) { Single = Single };

    public bool IsLike(LayerShape other) => Kind == other.Kind && Dims.SequenceEqual(other.Dims);

    public override string ToString() => $"{Describe(Kind)} {string.Join(" × ", Dims)}";
}
