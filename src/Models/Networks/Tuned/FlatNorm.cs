namespace SpdBench.Models.Networks.Tuned;

/// <summary>LieBN where the deformation has made the space flat (LEM, LCM): X ↦ q (X − mean) + bias.</summary>
internal sealed class FlatNorm(BatchPool pool, int n, TunedWeight bias, Dispersion dispersion, double momentum) : Normalization(
    pool.Keep(n, n),
    dispersion)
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

        if (!training)
        {
            _factor = Dispersion!.Recall();
        }
        else
        {
            _factor = x.Count > 1 ? Dispersion!.Measure(_centred.Dot(_centred), _diagonals.ReadDiagonals(_centred), n) : 1;
        }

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
