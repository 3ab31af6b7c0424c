namespace SpdBench.Models.Networks.Tuned;

/// <summary>A matrix with orthonormal columns, under the canonical metric. Cayley's rotation moves it and its moment.</summary>
internal sealed class StiefelParameter(BatchPool pool, Batch value) : ManifoldParameter(pool, value)
{
    private readonly Batch _identity = pool.KeepIdentity(value.Rows, value.Rows);

    protected override (Batch Tangent, double SquaredLength) Project(Batch gradient)
    {
        var tangent = gradient - (Value * gradient.TransposeTimes(Value));
        var along = Value.TransposeTimes(tangent);
        return (tangent, tangent.Dot(tangent) - (0.5 * along.Dot(along)));
    }

    /// <summary>Q = (I − A/2)⁻¹(I + A/2) = 2(I − A/2)⁻¹ − I, for A = uWᵀ − Wuᵀ.</summary>
    protected override (Batch Point, Batch Moment) Retract(Batch moment, double rate)
    {
        var outer = moment * Value.Transpose();
        var rotation = _identity.Mix(1, outer - outer.Transpose(), -0.5 * rate).Solve(_identity).Mix(2, _identity, -1);
        return (rotation * Value, rotation * moment);
    }
}
