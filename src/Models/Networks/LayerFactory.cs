using SpdBench.Geometry;
using SpdBench.Models.Networks.Algebra;
using SpdBench.Models.Networks.Layers;
using SpdBench.Models.Networks.Optimizers;

namespace SpdBench.Models.Networks;

/// <summary>Turns the step's parameters into layers. A normalisation's last spectral function is joined with the ReEig or LogEig after it.</summary>
internal sealed class LayerFactory(SpdNet options, Backend backend, Action<string> warn)
{
    /// <summary>Every parameter made so far, in order.</summary>
    public List<Parameter> Parameters { get; } = [];

    private bool Riemannian => options.Optimizer == OptimizerKind.RiemannianAdam;

    private bool IsLem => options is { Norm: NormKind.Lie, Metric: LieMetric.Lem };

    /// <summary>The power that the normalisation takes first, and undoes last.</summary>
    private double Theta => options.Norm == NormKind.Lie && !IsLem ? options.Theta : 1;

    /// <summary>From the data to the logits.</summary>
    public Chain Network(IReadOnlyList<int> dims, InitialWeights initial)
    {
        List<Layer> layers = [];
        for (var stage = 1; stage < dims.Count; stage++)
        {
            var n = dims[stage];
            layers.Add(new BiMap(Frame(initial.Bases[stage - 1], dims[stage - 1], n), takesData: stage == 1));
            layers.AddRange(Norm(n, stage));
            layers.AddRange(stage < dims.Count - 1 ? [Rectifier(n, Site($"ReEig of stage {stage}"))] : Logarithm(Site("LogEig")));
        }

        var (side, classes) = (dims[^1], initial.Biases.Length);
        var weights = Free(backend.Keep(classes, side * (side + 1) / 2, LinearHead.Fold(initial.Linear, side)));
        return new([.. layers, new LinearHead(backend, side, weights, Free(backend.Keep(classes, 1, initial.Biases)))]);
    }

    /// <summary>A normalisation, short of its final exponential or power.</summary>
    public Layer[] Norm(int n, int stage)
    {
        if (options.Norm == NormKind.None)
        {
            return [];
        }

        var (site, biasSite) = (Site($"normalisation of stage {stage}"), Site($"bias of stage {stage}"));
        var bias = (Riemannian ? new Weight(Add(new SpdParameter(backend, backend.KeepIdentity(n, n)))) : new(Free(backend.Keep(n, n)), new SpectralLayer(SpectralFunction.Exp, biasSite)))
            .Then(Deformation(biasSite));
        var dispersion = options.Norm switch
        {
            NormKind.Lie => new Dispersion(backend, Scale(), options.Alpha / (Theta * Theta), options.Beta / (Theta * Theta), options.Momentum),
            NormKind.MeanVar => new Dispersion(backend, null, 1, 0, options.Momentum),
            _ => null,
        };
        if (options is { Norm: NormKind.Lie, Metric: not LieMetric.Aim })
        {
            Layer[] back = IsLem ? [] : [new DiagonalLayer(SpectralFunction.Exp), new GramLayer()];
            return [.. Deformation(site), new FlatNorm(backend, n, bias, dispersion!, options.Momentum), .. back];
        }

        var congruence = options.Norm == NormKind.Lie ? options.Congruence : CongruenceKind.Eig;
        var factor = bias.Then(congruence == CongruenceKind.Eig ? new SpectralLayer(SpectralFunction.Sqrt, biasSite) : new CholeskyLayer(biasSite));
        return [.. Deformation(site), new AffineNorm(backend, n, factor, dispersion, new KarcherMean(options.KarcherSteps, options.Momentum, site), congruence, site)];
    }

    /// <summary>The end of the normalisation, and ReEig.</summary>
    public Layer Rectifier(int n, Site site) => IsLem || Theta != 1
        ? new SpectralLayer((IsLem ? SpectralFunction.Exp : SpectralFunction.Power(1 / Theta)).AtLeast(options.Reeig), site)
        : new ReEig(backend, n, options.Reeig, site);

    /// <summary>The end of the normalisation, and LogEig. LEM's exponential and the logarithm cancel.</summary>
    private Layer[] Logarithm(Site site) => IsLem ? [] : [new SpectralLayer(SpectralFunction.LogOfPower(1 / Theta), site)];

    private Layer[] Deformation(Site site)
    {
        Layer[] power = Theta == 1 ? [] : [new SpectralLayer(SpectralFunction.Power(Theta), site)];
        return IsLem ? [new SpectralLayer(SpectralFunction.Log, site)]
            : options is { Norm: NormKind.Lie, Metric: LieMetric.Lcm } ? [.. power, new CholeskyLayer(site), new DiagonalLayer(SpectralFunction.Log)]
            : power;
    }

    private Weight Frame(double[] basis, int n, int p) => Riemannian
        ? new(Add(new StiefelParameter(backend, backend.Keep(n, p, (i, j) => basis[(i * n) + j]))))
        : new(Free(backend.KeepIdentity(n, p)), new Reflections(backend, basis, n, p));

    private Weight Scale() => Riemannian ? new(Free(backend.KeepIdentity(1, 1))) : new(Free(backend.Keep(1, 1)), new DiagonalLayer(SpectralFunction.Exp));

    private Parameter Free(Batch value) => Add(new FreeParameter(backend, value));

    private Parameter Add(Parameter parameter)
    {
        Parameters.Add(parameter);
        return parameter;
    }

    private Site Site(string name) => new(name, warn);
}
