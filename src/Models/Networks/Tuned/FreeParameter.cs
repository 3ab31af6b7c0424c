using SpdBench.Models.Networks.Optimizers;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>Unconstrained entries, each with its own moments.</summary>
internal sealed class FreeParameter(BatchPool pool, Batch value) : TunedParameter(value)
{
    private readonly Batch _first = pool.Keep(value.Rows, value.Columns);
    private readonly Batch _second = pool.Keep(value.Rows, value.Columns);
    private readonly Batch _greatest = pool.Keep(value.Rows, value.Columns);

    public override void Sync(Archive archive)
    {
        base.Sync(archive);
        archive.Sync(_first, _second, _greatest);
    }

    protected override void Move(Batch gradient, AmsGradStep step) =>
        step.Apply(Value.All, gradient.All, _first.All, _second.All, _greatest.All);
}
