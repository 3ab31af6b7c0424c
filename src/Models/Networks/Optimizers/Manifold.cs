using SpdBench.Models.Networks.Spd;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Optimizers;

/// <summary>
/// A set of matrices that a weight must stay in. Leading dimensions count matrices that move apart from each other.
/// </summary>
internal abstract class Manifold
{
    /// <summary>Matrices with orthonormal columns, under the canonical metric.</summary>
    public static Manifold Stiefel { get; } = new StiefelManifold();

    /// <summary>Positive definite matrices, under the affine-invariant metric.</summary>
    public static Manifold Definite { get; } = new DefiniteManifold();

    /// <summary>The Riemannian gradient r, and ⟨r, r⟩ as […, 1, 1].</summary>
    public abstract (Tensor Tangent, Tensor SquaredLength) Project(Tensor point, Tensor gradient);

    /// <summary>Takes the step u = rate · moment, and carries the moment to the new point; both in place.</summary>
    public abstract void Move(Tensor point, Tensor moment, Tensor rate);

    private static Tensor Inner(Tensor a, Tensor b) => (a * b).sum(-2, -1, keepdim: true);

    /// <summary>A⁻¹B. It does not wait for the device; a singular A leaves NaN, which the next forward pass reports.</summary>
    private static Tensor Solve(Tensor a, Tensor b) => linalg.solve_ex(a, b).result;

    private sealed class StiefelManifold : Manifold
    {
        /// <summary>r = G − WGᵀW, and ⟨r, r⟩ = ‖r‖² − ½‖Wᵀr‖².</summary>
        public override (Tensor Tangent, Tensor SquaredLength) Project(Tensor point, Tensor gradient)
        {
            var tangent = gradient - point.matmul(gradient.mT.matmul(point));
            var along = point.mT.matmul(tangent);
            return (tangent, Inner(tangent, tangent).add_(Inner(along, along), -0.5));
        }

        /// <summary>Cayley's rotation, (I − A/2)⁻¹(I + A/2) = 2(I − A/2)⁻¹ − I, for A = uWᵀ − Wuᵀ.</summary>
        public override void Move(Tensor point, Tensor moment, Tensor rate)
        {
            var outer = moment.matmul(point.mT);
            var identity = eye(point.shape[^2], dtype: point.dtype, device: point.device);
            var both = cat([point, moment], -1);
            var rotated = Solve(identity.addcmul(outer - outer.mT, rate, -0.5), both).mul_(2).sub_(both).chunk(2, -1);
            point.copy_(rotated[0]);
            moment.copy_(rotated[1]);
        }
    }

    private sealed class DefiniteManifold : Manifold
    {
        /// <summary>r = B sym(G) B, and ⟨r, r⟩ = tr(B⁻¹rB⁻¹r) = ⟨r, G⟩.</summary>
        public override (Tensor Tangent, Tensor SquaredLength) Project(Tensor point, Tensor gradient)
        {
            var tangent = SpdOps.Symmetric(point.matmul(gradient).matmul(point));
            return (tangent, Inner(tangent, gradient));
        }

        /// <summary>B′ = B + u + ½uB⁻¹u. As u is a multiple of m, parallel transport takes m to B′B⁻¹m.</summary>
        public override void Move(Tensor point, Tensor moment, Tensor rate)
        {
            var solved = Solve(point, moment);
            var step = moment * rate;
            point.copy_(SpdOps.Symmetric((point + step).addcmul_(step.matmul(solved), rate, 0.5)));
            moment.copy_(SpdOps.Symmetric(point.matmul(solved)));
        }
    }
}
