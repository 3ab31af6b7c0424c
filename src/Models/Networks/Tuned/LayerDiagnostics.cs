namespace SpdBench.Models.Networks.Tuned;

/// <summary>Makes the errors and warnings of one place in the network, such as "LogEig".</summary>
internal sealed class LayerDiagnostics(string name, Action<string> warn)
{
    public void Warn(string warning) => warn(Breakdowns.Warning(SpdNet.StepName, name, warning));

    /// <summary>Cholesky factors, and their inverses.</summary>
    public (Batch Lower, Batch Inverse) Factor(Batch x)
    {
        if (x.Factor(invert: true) is var (lower, inverse))
        {
            return (lower, inverse!);
        }

        throw Array.TrueForAll(x.ToArray(), double.IsFinite) ? NotPositiveDefinite() : NotFinite();
    }

    public ArithmeticException NotFinite() => new(Breakdowns.NotFinite(name));

    public ArithmeticException NotPositiveDefinite() => new(Breakdowns.NotPositiveDefinite(name));

    public ArithmeticException Overflow() => new(Breakdowns.Overflow(name));
}
