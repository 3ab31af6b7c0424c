using SpdBench.Models.Networks.Autograd;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Spd;

/// <summary>
/// Means under the affine-invariant metric. Any factor of M can stand for M^½ in these formulas, so
/// they use Cholesky's, which needs no decomposition.
/// </summary>
internal static class AffineMeans
{
    /// <summary>From the arithmetic mean of [count, n, n], a fixed number of steps M ← L exp(mean log(L⁻¹XL⁻ᵀ)) Lᵀ.</summary>
    public static Tensor Karcher(Tensor x, int steps, Pass pass)
    {
        using var frozen = no_grad();
        var mean = x.mean([0]);
        for (var step = 0; step < steps; step++)
        {
            var (lower, inverse) = SpdOps.Cholesky(mean, pass);
            var tangents = SpdOps.Apply(EigenFunction.Log, SpdOps.Congruence(x, inverse.mT), pass);
            mean = SpdOps.Congruence(SpdOps.Apply(EigenFunction.Exp, tangents.mean([0]), pass), lower.mT);
        }

        return mean;
    }

    /// <summary>
    /// The point a share of the way along the geodesic from A to B: L (L⁻¹BL⁻ᵀ)^share Lᵀ, where A = LLᵀ. Only B has a gradient.
    /// </summary>
    public static Tensor Geodesic(Tensor a, Tensor b, double share, Pass pass)
    {
        var (lower, inverse) = SpdOps.Cholesky(a.detach(), pass);
        return SpdOps.Congruence(SpdOps.Apply(EigenFunction.Power(share), SpdOps.Congruence(b, inverse.mT), pass), lower.mT);
    }
}
