using TorchSharp;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Spd;

/// <summary>What the divided differences of a function are made from; each is […, n].</summary>
/// <param name="Gaps">Two eigenvalues that are nearer than the mean of their gaps take the mean of their slopes.</param>
internal readonly record struct SpectralTables(Tensor Eigenvalues, Tensor Values, Tensor Slopes, Tensor Gaps);

/// <summary>
/// The n³ work of SPD layers, in libtorch's operations. None reads a value on the host. The CPU has <see cref="HostKernels"/>.
/// </summary>
internal class SpdKernels
{
    private static readonly SpdKernels Device = new();
    private static readonly SpdKernels Host = new HostKernels();

    public static SpdKernels For(Tensor x) => x.device_type == DeviceType.CPU ? Host : Device;

    /// <summary>Ascending eigenvalues, NaN where a matrix is not finite; and eigenvectors as rows.</summary>
    public virtual (Tensor Values, Tensor Vectors) Decompose(Tensor x)
    {
        // libtorch would throw, with a message about convergence.
        var broken = x.sum(-2, -1, keepdim: true).isfinite().logical_not();
        var (values, columns) = linalg.eigh(x.masked_fill(broken, 0), 'L');
        return (values.masked_fill(broken.squeeze(-1), double.NaN), columns.mT);
    }

    /// <summary>Vᵀ diag(values) V.</summary>
    public virtual Tensor Compose(Tensor values, Tensor vectors) => vectors.mT.matmul(vectors * values.unsqueeze(-1));

    /// <summary>Vᵀ (K ⊙ S) V, and the diagonal of S = V sym(G) Vᵀ.</summary>
    public virtual (Tensor Gradient, Tensor Diagonal) SpectralGradient(Tensor cotangent, Tensor vectors, SpectralTables tables)
    {
        static Tensor Differences(Tensor values) => values.unsqueeze(-1) - values.unsqueeze(-2);
        static Tensor Means(Tensor values) => (values.unsqueeze(-1) + values.unsqueeze(-2)).mul_(0.5);

        var gaps = Differences(tables.Eigenvalues);
        var weights = where(gaps.abs().gt(Means(tables.Gaps)), Differences(tables.Values) / gaps, Means(tables.Slopes));
        var inBasis = Congruence(SpdOps.Symmetric(cotangent), vectors.mT);
        return (Congruence(inBasis * weights, vectors), SpdOps.Diagonal(inBasis));
    }

    /// <summary>Cholesky factors and their inverses; NaN where a matrix is not positive definite.</summary>
    public virtual (Tensor Lower, Tensor Inverse) Factor(Tensor x)
    {
        var (lower, failure) = linalg.cholesky_ex(x);
        lower = lower.masked_fill(failure.ne(0).unsqueeze(-1).unsqueeze(-1), double.NaN);
        return (lower, linalg.solve_triangular(lower, SpdOps.IdentityLike(x), upper: false));
    }

    /// <summary>½ L⁻ᵀ S L⁻¹, where S is the symmetric matrix that has the lower triangle of LᵀG.</summary>
    public virtual Tensor FactorGradient(Tensor cotangent, Tensor lower, Tensor inverse)
    {
        var product = lower.mT.matmul(cotangent).mul_(0.5);
        return Congruence(product.tril() + product.tril(-1).mT, inverse);
    }

    /// <summary>AAᵀ, with its gradient.</summary>
    public virtual Tensor Gram(Tensor a) => a.matmul(a.mT);

    /// <summary>WᵀXW, with its gradient.</summary>
    public virtual Tensor Congruence(Tensor x, Tensor w) => w.mT.matmul(x.matmul(w));
}
