namespace SpdBench.Models.Networks.Tuned;

/// <summary>A positive definite matrix B, under the affine-invariant metric.</summary>
internal sealed class SpdParameter(BatchPool pool, Batch value) : ManifoldParameter(pool, value)
{
    protected override (Batch Tangent, double SquaredLength) Project(Batch gradient)
    {
        var tangent = gradient.Congruence(Value);
        return (tangent, tangent.Dot(gradient));
    }

    /// <summary>
    /// B′ = B + u + ½uB⁻¹u. Parallel transport is E m Eᵀ with E = (B′B⁻¹)^½; as u is a multiple of m,
    /// that equals B′B⁻¹m, and no square root is needed.
    /// </summary>
    protected override (Batch Point, Batch Moment) Retract(Batch moment, double rate)
    {
        var solved = Value.Solve(moment);
        var point = Value.Mix(1, moment, rate).Mix(1, moment.SymmetricProduct(solved), 0.5 * rate * rate);
        return (point, point.SymmetricProduct(solved));
    }
}
