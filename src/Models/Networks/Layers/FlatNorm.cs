using SpdBench.Models.Networks.Algebra;
using SpdBench.Models.Networks.Optimizers;

namespace SpdBench.Models.Networks.Layers;

/// <summary>LieBN where the deformation has made the space flat (LEM, LCM): X ↦ q (X − mean) + bias.</summary>
internal sealed class FlatNorm(Backend backend, int n, Weight bias, Dispersion dispersion, double momentum) : Normalization(backend.Keep(n, n), dispersion)
{
    private readonly HostValues _diagonals = new();
    private Batch _centred = null!;
    private double _factor;

    public override Batch Forward(Batch x, bool training)
    {
        var mean = training ? x.Mean() : RunningMean;
        _centred = x - mean;
        if (training)
        {
            RunningMean.Assign(RunningMean.Mix(1 - momentum, mean, momentum));
        }

        _factor = !training ? Dispersion!.Recall() : x.Count > 1 ? Dispersion!.Measure(_centred.Dot(_centred), _diagonals.ReadDiagonals(_centred), n) : 1;
        return _centred.Mix(_factor, bias.Forward(), 1);
    }

    public override Batch Backward(Batch gradient)
    {
        using var centred = _centred;
        if (gradient.Count > 1)
        {
            Dispersion!.Backward(gradient.Dot(centred));
        }

        bias.Backward(gradient.Sum());
        return _factor * gradient;
    }
}
