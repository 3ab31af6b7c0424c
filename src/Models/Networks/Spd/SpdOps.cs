using SpdBench.Models.Networks.Autograd;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Spd;

/// <summary>Differentiable operations on symmetric matrices of doubles, […, n, n], for the forward passes of layers.</summary>
internal static class SpdOps
{
    /// <summary>f(X).</summary>
    public static Tensor Apply(EigenFunction function, Tensor x, Pass pass) =>
        new Spectrum(x, pass, function.NeedsPositive).Apply(function);

    /// <summary>WᵀXW, for one W of [n, m], or for as many as broadcast with X.</summary>
    public static Tensor Congruence(Tensor x, Tensor w) => SpdKernels.For(x).Congruence(x, w);

    /// <summary>AAᵀ, for A of […, n, m].</summary>
    public static Tensor Gram(Tensor a) => SpdKernels.For(a).Gram(a);

    /// <summary>(X + Xᵀ)/2.</summary>
    public static Tensor Symmetric(Tensor x) => (x + x.mT) * 0.5;

    /// <summary>The trace of each matrix, as […, 1, 1].</summary>
    public static Tensor Trace(Tensor x) => Diagonal(x).sum(-1, keepdim: true).unsqueeze(-1);

    public static Tensor Diagonal(Tensor x) => x.diagonal(0, -2, -1);

    /// <summary>Each matrix with a function applied to its diagonal.</summary>
    public static Tensor MapDiagonal(Tensor x, Func<Tensor, Tensor> function) =>
        x.diagonal_scatter(function(Diagonal(x)), 0, -2, -1);

    /// <summary>X^exponent; X itself for the exponent 1.</summary>
    public static Tensor Power(Tensor x, double exponent, Pass pass) =>
        exponent == 1 ? x : Apply(EigenFunction.Power(exponent), x, pass);

    /// <summary>The identity matrix of X's size, on its device.</summary>
    public static Tensor IdentityLike(Tensor x) => eye(x.shape[^1], dtype: x.dtype, device: x.device);

    /// <summary>
    /// The lower triangular L with X = LLᵀ, and L⁻¹, which carries no gradient. A cotangent G of L goes back as ½ L⁻ᵀ S L⁻¹,
    /// where S is the symmetric matrix that has the lower triangle of LᵀG.
    /// </summary>
    public static (Tensor Lower, Tensor Inverse) Cholesky(Tensor x, Pass pass)
    {
        pass.RequireFinite(x, Breakdowns.NotFinite);
        var kernels = SpdKernels.For(x);
        var (lower, inverse) = kernels.Factor(x.detach());
        pass.RequireFinite(lower, Breakdowns.NotPositiveDefinite);
        Tensor?[] Pullback(
            Tensor cotangent, IReadOnlyList<Tensor> saved) => [kernels.FactorGradient(cotangent, saved[0], saved[1])];
        return (CustomGradient.Attach(lower, [x], [lower.detach(), inverse], Pullback), inverse);
    }
}
