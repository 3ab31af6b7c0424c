namespace SpdBench.Models.Networks.Tuned;

/// <summary>
/// Unconstrained parameters to a frame: W = −Z H₁ ⋯ H_p E, where E = [I; 0] and H_j reflects along column j of the unit
/// lower trapezoid Y.
/// The product is I − Y R⁻¹ Yᵀ, with R the upper triangle of YᵀY and its diagonal halved.
/// </summary>
/// <param name="basis">Z, n × n and orthogonal.</param>
internal sealed class Reflections(BatchPool pool, double[] basis, int n, int p) : TunedLayer
{
    private readonly Batch _basis = pool.Keep(n, n, basis);
    private readonly Batch _leading = pool.KeepIdentity(n, p);
    private readonly Batch _upper = pool.Keep(p, p, (i, j) => i < j ? 1 : i == j ? 0.5 : 0);
    private readonly Batch _free = pool.Keep(n, p, (i, j) => i > j ? 1 : 0);
    private Batch _y = null!;
    private Batch _r = null!;
    private Batch _k = null!;

    public override Batch Forward(Batch x, bool training)
    {
        _y = x;
        _r = x.SymmetricProduct(x).Entrywise(_upper);
        _k = _r.Solve(x.TransposeTimes(_leading));
        return _basis * ((x * _k) - _leading);
    }

    public override Batch Backward(Batch gradient)
    {
        Batch turned = _basis.TransposeTimes(gradient), kT = _k.Transpose();
        var solved = _r.Transpose().Solve(_y.TransposeTimes(turned));
        var throughR = (solved * kT).Entrywise(_upper).Symmetrized();
        return ((turned * kT) + (_leading * solved.Transpose())).Mix(1, _y * throughR, -2).Entrywise(_free);
    }

    /// <summary>Z is saved, not drawn again: on another kind of CPU an eigenvector could come out with the other sign.</summary>
    public override void Sync(Archive archive) => archive.Sync(_basis);
}
