using SpdBench.Models.Networks.Optimizers;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>
/// A point on a manifold. The second moment is one number for the whole matrix, and the first is carried along with the point.
/// </summary>
internal abstract class ManifoldParameter(BatchPool pool, Batch value) : TunedParameter(value)
{
    private readonly Batch _first = pool.Keep(value.Rows, value.Columns);
    private double _second;
    private double _greatest;

    public override void Sync(Archive archive)
    {
        base.Sync(archive);
        archive.Sync(_first);
        archive.Sync(ref _second);
        archive.Sync(ref _greatest);
    }

    protected override void Move(Batch gradient, AmsGradStep step)
    {
        var (tangent, squaredLength) = Project(gradient);
        var moment = _first.Mix(AmsGradStep.Beta1, tangent, 1 - AmsGradStep.Beta1);
        _second = (AmsGradStep.Beta2 * _second) + ((1 - AmsGradStep.Beta2) * squaredLength);
        _greatest = Math.Max(_greatest, _second);
        var (point, carried) = Retract(moment, step.Rate / ((Math.Sqrt(_greatest) * step.Correction) + AmsGradStep.Epsilon));
        Value.Assign(point);
        _first.Assign(carried);
    }

    /// <summary>The Riemannian gradient r, and ⟨r, r⟩.</summary>
    protected abstract (Batch Tangent, double SquaredLength) Project(Batch gradient);

    /// <summary>The point reached by the step u = rate · moment, and the moment carried there.</summary>
    protected abstract (Batch Point, Batch Moment) Retract(Batch moment, double rate);
}
