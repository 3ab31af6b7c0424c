using SpdBench.Models.Networks.Algebra;

namespace SpdBench.Models.Networks.Layers;

/// <summary>A place in the network, such as "LogEig", which its errors and warnings name.</summary>
internal sealed class Site(string name, Action<string> warn)
{
    public void Warn(string warning) => warn($"In spdnet's {name}, {warning}");

    /// <summary>Cholesky factors, and their inverses.</summary>
    public (Batch Lower, Batch Inverse) Factor(Batch x) =>
        x.Factor(invert: true) is var (lower, inverse) ? (lower, inverse!) : throw (Array.TrueForAll(x.ToArray(), double.IsFinite) ? NotPositiveDefinite() : NotFinite());

    public ArithmeticException NotFinite() => new($"a matrix in {name} holds NaN or an infinite value");

    public ArithmeticException NotPositiveDefinite() => new($"a matrix in {name} is not positive definite to working precision");

    public ArithmeticException Overflow(double eigenvalue) => new($"in {name}, the function of the eigenvalue {eigenvalue:g3} is too large for a double");
}
