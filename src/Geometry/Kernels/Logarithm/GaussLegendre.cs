namespace SpdBench.Geometry.Kernels.Logarithm;

/// <summary>Quadrature on [0, 1], with as many nodes as ln x = ∫ (x − 1)/(1 + t(x − 1)) dt needs.</summary>
internal static class GaussLegendre
{
    /// <summary>Every rule has a whole number of such groups of nodes.</summary>
    public const int Group = 8;

    /// <summary>Up to this ratio of the largest x to the least, 128 nodes are enough.</summary>
    public const double WidestSpread = 4e4;

    private const double Error = 1e-14;

    private static readonly (double Node, double Weight)[]?[] Rules = new (double, double)[]?[(128 / Group) + 1];

    /// <summary>
    /// The rule for every x from 1/√spread to √spread. With K nodes the error is 2π ((r − 1)/(r + 1))^(2K + 1), where r =
    /// ⁴√spread.
    /// </summary>
    public static (double Node, double Weight)[] For(double spread)
    {
        var root = Math.Sqrt(Math.Sqrt(spread));
        var nodes = Math.Log(Error / (2 * Math.PI)) / Math.Log((root - 1) / (root + 1)) / 2;
        var groups = Math.Max(1, (int)Math.Ceiling(nodes / Group));
        return Rules[groups] ??= [.. Enumerable.Range(0, groups * Group).Select(index => Node(index, groups * Group))];
    }

    /// <summary>
    /// Newton's method on the Legendre polynomial, in the angle of its argument, which keeps the digits of nodes near
    /// 0.
    /// </summary>
    private static (double Node, double Weight) Node(int index, int count)
    {
        var angle = Math.PI * (index + 0.75) / (count + 0.5);
        var slope = 0.0;
        for (var step = 0; step < 6; step++)
        {
            var (value, before) = Legendre(count, Math.Cos(angle));
            slope = count * ((Math.Cos(angle) * value) - before) / Math.Sin(angle);
            angle -= value / slope;
        }

        return (Math.Pow(Math.Sin(angle / 2), 2), 1 / (slope * slope));
    }

    /// <summary>The polynomials of this degree and of the one before.</summary>
    private static (double Value, double Before) Legendre(int degree, double x)
    {
        var before = 1.0;
        var value = x;
        for (var k = 2; k <= degree; k++)
        {
            var next = ((((2 * k) - 1) * x * value) - ((k - 1) * before)) / k;
            before = value;
            value = next;
        }

        return (value, before);
    }
}
