using SpdBench.Models.Networks.Algebra;

namespace SpdBench.Models.Networks.Optimizers;

/// <summary>Unconstrained entries, each with its own moments.</summary>
internal sealed class FreeParameter(Backend backend, Batch value) : Parameter(value)
{
    private readonly Batch _first = backend.Keep(value.Rows, value.Columns);
    private readonly Batch _second = backend.Keep(value.Rows, value.Columns);
    private readonly Batch _greatest = backend.Keep(value.Rows, value.Columns);

    public override void Sync(Archive archive)
    {
        base.Sync(archive);
        archive.Sync(_first, _second, _greatest);
    }

    protected override void Move(Batch gradient, AmsGradStep step) => Value.Descend(gradient, _first, _second, _greatest, step);
}
