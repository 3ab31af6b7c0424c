using SpdBench.Datasets.Numerics;
using SpdBench.Geometry;
using SpdBench.Models.Networks.Optimizers;
using SpdBench.Models.Networks.Spd;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Building;

/// <summary>
/// Weights that must stay in a set. A Riemannian optimiser moves them there, and <c>retracted_adam</c> puts frames back
/// after each step. Otherwise they are functions of free weights, as in spd_learn. A layer need not know which.
/// </summary>
internal static class ConstrainedWeights
{
    /// <summary>n × p with orthonormal columns, random at first.</summary>
    public static Declared Frame(this LayerContext context, string name, int n, int p, FrameStart start = default)
    {
        double[] Draw(RandomState random) => InitialValues.Frame(random, n, p, start);
        if (context.Riemannian)
        {
            return context.Weight(name, [n, p], Draw, Manifold.Stiefel);
        }

        if (context.Retracts)
        {
            return context.Weight(name, [n, p], Draw, decays: false, constrain: Orthonormalize);
        }

        var basis = context.Statistic($"{name}_basis", [n, n], random => InitialValues.Basis(random, n, normal: true));
        var reflectors = context.Weight(name, [n, p], _ => InitialValues.LeadingColumns(Matrix.Identity(n), n, p), decays: false);
        return pass => Reflect(basis(pass), reflectors(pass));
    }

    /// <summary>An orthogonal n × n matrix, random at first. As a function of free weights it is Z exp(A − Aᵀ).</summary>
    public static Declared Orthogonal(this LayerContext context, string name, int n)
    {
        if (context.Riemannian || context.Retracts)
        {
            return context.Frame(name, n, n, FrameStart.Random);
        }

        var basis = context.Statistic($"{name}_basis", [n, n], random => InitialValues.Basis(random, n, normal: true));
        var angles = context.Weight(name, [n, n], _ => new double[n * n], decays: false);
        return pass =>
        {
            var lower = angles(pass).tril(-1);
            return basis(pass).matmul((lower - lower.mT).matrix_exp());
        };
    }

    /// <summary>Uniform on ± <paramref name="bound"/> at first. No slice of its first dimension gets longer than the limit.</summary>
    public static Declared Limited(this LayerContext context, string name, double bound, double? limit, params long[] shape)
    {
        void Shorten(Tensor weight)
        {
            var rows = weight.flatten(1);
            var lengths = rows.square().sum(1, keepdim: true).sqrt();
            weight.copy_((rows / (lengths / limit.Value).clamp_min(1)).reshape(shape));
        }

        return context.Weight(
            name,
            shape,
            random => InitialValues.Uniform(random, Autograd.WeightStore.Count(shape), bound),
            constrain: limit is null ? null : Shorten);
    }

    /// <summary>Positive definite n × n matrices, each the identity at first: […leading, n, n].</summary>
    public static Declared Definite(this LayerContext context, string name, int n, params long[] leading)
    {
        double[] Repeat(double[] matrix) =>
            [.. Enumerable.Repeat(matrix, Autograd.WeightStore.Count(leading)).SelectMany(values => values)];
        if (context.Riemannian)
        {
            return context.Weight(name, [.. leading, n, n], _ => Repeat(Matrix.Identity(n)), Manifold.Definite);
        }

        var logarithm = context.Weight($"log_{name}", [.. leading, n, n], _ => Repeat(new double[n * n]), decays: false);
        return pass => SpdOps.Apply(EigenFunction.Exp, SpdOps.Symmetric(logarithm(pass)), pass);
    }

    /// <summary>One number that scales, 1 at first.</summary>
    public static Declared Scale(this LayerContext context, string name)
    {
        if (context.Riemannian)
        {
            return context.Filled(name, 1, 1);
        }

        var logarithm = context.Filled($"log_{name}", 0, 1);
        return pass => logarithm(pass).exp();
    }

    /// <summary>
    /// W = −Z H₁ ⋯ H_p E, where E = [I; 0] and H_j reflects along column j of the unit lower trapezoid Y.
    /// The product is I − Y R⁻¹ Yᵀ, with R the upper triangle of YᵀY and its diagonal halved.
    /// </summary>
    public static Tensor Reflect(Tensor basis, Tensor reflectors)
    {
        var leading = eye(reflectors.shape[0], reflectors.shape[1], reflectors.dtype, reflectors.device);
        var y = reflectors.tril(-1) + leading;
        var gram = y.mT.matmul(y);
        var r = (gram.triu() + gram.triu(1)) * 0.5;
        return basis.matmul(y.matmul(linalg.solve_triangular(r, y.mT.matmul(leading), upper: true)) - leading);
    }

    /// <summary>W becomes the Q of W = QR, where R has a positive diagonal.</summary>
    private static void Orthonormalize(Tensor weight)
    {
        var (q, r) = linalg.qr(weight);
        weight.copy_(q * (SpdOps.Diagonal(r).sign() + 0.5).sign());
    }
}
