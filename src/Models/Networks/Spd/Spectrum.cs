using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Torch;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Spd;

/// <summary>The eigendecomposition of symmetric matrices, […, n, n]. Any number of functions of them can share it.</summary>
internal sealed class Spectrum
{
    private readonly Tensor _matrices;
    private readonly Pass _pass;

    /// <param name="positive">
    /// Whether a logarithm or a power follows, so that an eigenvalue lost to rounding must be raised above zero.
    /// </param>
    public Spectrum(Tensor matrices, Pass pass, bool positive)
    {
        _matrices = matrices;
        _pass = pass;
        (Values, Vectors) = SpdKernels.For(matrices).Decompose(matrices.detach());
        pass.RequireFinite(Values, Breakdowns.NotFinite);
        if (positive && !AreKnownAboveFloor(Values))
        {
            var least = Values.narrow(-1, 0, 1);
            var largest = Values.narrow(-1, -1, 1);
            var floor = largest * Breakdowns.RelativeFloor;
            pass.FailIf(least.le(largest * -Breakdowns.NegativeShare), Breakdowns.NotPositiveDefinite);
            pass.WarnIf(least.le(floor), Breakdowns.Singular);
            Values = maximum(Values, floor);
        }
    }

    /// <summary>[…, n], ascending. They carry no gradient.</summary>
    public Tensor Values { get; }

    /// <summary>[…, n, n], an eigenvector in each row. They carry no gradient.</summary>
    public Tensor Vectors { get; }

    /// <summary><see cref="Values"/> with a gradient: a cotangent g goes back to X as Vᵀ diag(g) V.</summary>
    public Tensor DifferentiableValues()
    {
        var kernels = SpdKernels.For(_matrices);
        return CustomGradient.Attach(
            Values.clone(), [_matrices], [Vectors], (cotangent, saved) => [kernels.Compose(cotangent, saved[0])]);
    }

    /// <summary>
    /// f(X) = Vᵀ diag(f(λ)) V. A cotangent G goes back to X as Vᵀ (K ⊙ S) V, where S = V sym(G) Vᵀ and K holds f's divided
    /// differences; that is right at repeated eigenvalues too. S's diagonal goes back to whatever f has learned.
    /// </summary>
    public Tensor Apply(EigenFunction function)
    {
        var (mapped, slopes) = function.At(Values);
        _pass.RequireFinite(mapped, Breakdowns.Overflow);
        if (function.HasFloor)
        {
            _pass.WarnIf(slopes.eq(0).all(-1), Breakdowns.AllBelowLayersFloor);
        }

        var kernels = SpdKernels.For(_matrices);
        var result = kernels.Compose(mapped.detach(), Vectors);
        if (!is_grad_enabled())
        {
            return result;
        }

        var gaps = Values.abs().mul_(function.RelativeGap).add_(function.AbsoluteGap);
        Tensor[] kept = [Vectors, Values, mapped.detach(), slopes.detach(), gaps];
        return CustomGradient.Attach(result, [_matrices, mapped], kept, (cotangent, saved) =>
        {
            var (gradient, diagonal) = kernels.SpectralGradient(cotangent, saved[0], new(saved[1], saved[2], saved[3], saved[4]));
            return [gradient, diagonal];
        });
    }

    /// <summary>A CPU's eigenvalues are read where they lie, which spares a dozen of libtorch's operations.</summary>
    private static bool AreKnownAboveFloor(Tensor eigenvalues)
    {
        if (!ComputeDevice.HasDoubles(eigenvalues))
        {
            return false;
        }

        var n = (int)eigenvalues.shape[^1];
        var values = ComputeDevice.Doubles(eigenvalues);
        for (var first = 0; first < values.Length; first += n)
        {
            if (values[first] <= Breakdowns.RelativeFloor * values[first + n - 1])
            {
                return false;
            }
        }

        return true;
    }
}
