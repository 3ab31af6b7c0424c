using SpdBench.Geometry;
using SpdBench.Models.Networks.Layers;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>
/// Turns the step's parameters into layers. A normalisation's last spectral function is joined with the ReEig or LogEig after it.
/// </summary>
internal sealed class LayerFactory(SpdNet options, BatchPool pool, Action<string> warn)
{
    private readonly SpdNorm _norm = options.NormLayer;

    /// <summary>Every parameter made so far, in order.</summary>
    public List<TunedParameter> Parameters { get; } = [];

    private bool Riemannian => options.Optimizer == OptimizerKind.RiemannianAdam;

    /// <summary>From the data to the logits.</summary>
    public Chain Network(IReadOnlyList<int> dims, InitialWeights initial)
    {
        List<TunedLayer> layers = [];
        for (var stage = 1; stage < dims.Count; stage++)
        {
            var n = dims[stage];
            layers.Add(new TunedBiMap(Frame(initial.Bases[stage - 1], dims[stage - 1], n), takesData: stage == 1));
            layers.AddRange(Norm(n, stage));
            layers.AddRange(
                stage < dims.Count - 1 ? [Rectifier(n, Named($"ReEig of stage {stage}"))] : Logarithm(Named("LogEig")));
        }

        var side = dims[^1];
        var classes = initial.Biases.Length;
        var weights = Free(pool.Keep(classes, side * (side + 1) / 2, LinearHead.Fold(initial.Linear, side)));
        return new([.. layers, new LinearHead(pool, side, weights, Free(pool.Keep(classes, 1, initial.Biases)))]);
    }

    /// <summary>A normalisation, short of its final exponential or power.</summary>
    public TunedLayer[] Norm(int n, int stage)
    {
        if (_norm.Kind == NormKind.None)
        {
            return [];
        }

        var ofData = Named($"normalisation of stage {stage}");
        var ofBias = Named($"bias of stage {stage}");
        var bias = Bias(n, ofBias).Then(Deformation(ofBias));
        var squaredPower = _norm.Power * _norm.Power;
        var dispersion = _norm.Kind switch
        {
            NormKind.Lie => new Dispersion(pool, Scale(), _norm.Alpha / squaredPower, _norm.Beta / squaredPower, _norm.Momentum),
            NormKind.MeanVar => new Dispersion(pool, null, 1, 0, _norm.Momentum),
            _ => null,
        };
        if (_norm.IsFlat)
        {
            TunedLayer[] back = _norm.IsLem ? [] : [new DiagonalLayer(SpectralFunction.Exp), new GramLayer()];
            return [.. Deformation(ofData), new FlatNorm(pool, n, bias, dispersion!, _norm.Momentum), .. back];
        }

        var factor = bias.Then(_norm.UsesRoots ? new SpectralLayer(SpectralFunction.Sqrt, ofBias) : new CholeskyLayer(ofBias));
        var means = new BatchMeans(_norm.KarcherSteps, _norm.Momentum, ofData);
        return [.. Deformation(ofData), new AffineNorm(pool, n, factor, dispersion, means, _norm.UsesRoots, ofData)];
    }

    /// <summary>The end of the normalisation, and ReEig.</summary>
    public TunedLayer Rectifier(int n, LayerDiagnostics diagnostics)
    {
        if (!_norm.IsLem && _norm.Power == 1)
        {
            return new TunedReEig(pool, n, options.Reeig, diagnostics);
        }

        var undo = _norm.IsLem ? SpectralFunction.Exp : SpectralFunction.Power(1 / _norm.Power);
        return new SpectralLayer(undo.AtLeast(options.Reeig), diagnostics);
    }

    /// <summary>The end of the normalisation, and LogEig. LEM's exponential and the logarithm cancel.</summary>
    private TunedLayer[] Logarithm(LayerDiagnostics diagnostics) =>
        _norm.IsLem ? [] : [new SpectralLayer(SpectralFunction.LogOfPower(1 / _norm.Power), diagnostics)];

    private TunedLayer[] Deformation(LayerDiagnostics diagnostics)
    {
        if (_norm.IsLem)
        {
            return [new SpectralLayer(SpectralFunction.Log, diagnostics)];
        }

        TunedLayer[] power = _norm.Power == 1 ? [] : [new SpectralLayer(SpectralFunction.Power(_norm.Power), diagnostics)];
        return _norm.IsFlat ? [.. power, new CholeskyLayer(diagnostics), new DiagonalLayer(SpectralFunction.Log)] : power;
    }

    private TunedWeight Frame(double[] basis, int n, int p) => Riemannian
        ? new(Add(new StiefelParameter(pool, pool.Keep(n, p, InitialValues.LeadingColumns(basis, n, p)))))
        : new(Free(pool.KeepIdentity(n, p)), new Reflections(pool, basis, n, p));

    private TunedWeight Bias(int n, LayerDiagnostics diagnostics) => Riemannian
        ? new(Add(new SpdParameter(pool, pool.KeepIdentity(n, n))))
        : new(Free(pool.Keep(n, n)), new SpectralLayer(SpectralFunction.Exp, diagnostics));

    private TunedWeight Scale() => Riemannian
        ? new(Free(pool.KeepIdentity(1, 1)))
        : new(Free(pool.Keep(1, 1)), new DiagonalLayer(SpectralFunction.Exp));

    private TunedParameter Free(Batch value) => Add(new FreeParameter(pool, value));

    private TunedParameter Add(TunedParameter parameter)
    {
        Parameters.Add(parameter);
        return parameter;
    }

    private LayerDiagnostics Named(string name) => new(name, warn);
}
