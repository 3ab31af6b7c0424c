using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Layers;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Networks.Tuned;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Networks;

/// <summary>
/// SPDNet (Huang and Van Gool, 2017) with the batch normalisations of Brooks et al. (2019), Kobler et al. (2022) and
/// Chen et al. (LieBN, 2024).
/// Each stage is BiMap, the normalisation and ReEig; the last ends in LogEig and an affine map instead.
/// </summary>
[Step(
    StepName,
    "SPDNet: bilinear maps and spectral functions of SPD matrices, with Riemannian batch normalisation or LieBN.",
    DataKind.Matrices)]
public sealed class SpdNet : Estimator, IValidated, IPredictsLastEpochs
{
    internal const string StepName = "spdnet";

    private const string Advice = "A lower lr, a theta nearer 1, or better conditioned data may help.";

    private Trained? _trained;

    [Parameter(
        "Matrix sizes, from the data's down to the last stage's, such as [63, 33]. Left out, one stage halves the size.",
        Min = 1,
        Max = SpdNetCheck.MaxSize)]
    public IReadOnlyList<int>? Dims { get; init; }

    [Parameter("Batch normalisation after each BiMap: none, mean (SPDNetBN), mean_var, or lie (LieBN).")]
    public NormKind Norm { get; init; }

    [Parameter(SpdNorm.MetricSummary)]
    public LieMetric Metric { get; init; }

    [Parameter(SpdNorm.ThetaSummary)]
    public double Theta { get; init; } = 1;

    [Parameter(SpdNorm.AlphaSummary, Positive = true)]
    public double Alpha { get; init; } = 1;

    [Parameter(SpdNorm.BetaSummary)]
    public double Beta { get; init; }

    [Parameter(SpdNorm.CongruenceSummary)]
    public CongruenceKind Congruence { get; init; }

    [Parameter(SpdNorm.StepsSummary, Min = 1, Max = 100)]
    public int KarcherSteps { get; init; } = 1;

    [Parameter(SpdNorm.MomentumSummary, Positive = true, Max = 1)]
    public double Momentum { get; init; } = 0.1;

    [Parameter("ReEig's floor on eigenvalues, between stages.", Min = 0)]
    public double Reeig { get; init; } = 1e-4;

    [Parameter("AMSGrad on the manifolds, as in the LieBN paper; or on unconstrained parameters, as in spd_learn.")]
    public OptimizerKind Optimizer { get; init; }

    [Parameter("The learning rate.", Positive = true)]
    public double Lr { get; init; } = 5e-3;

    [Parameter("Passes over the training set.", Min = 1, Max = 100_000)]
    public int Epochs { get; init; } = 200;

    [Parameter("Samples in a step. The last, shorter batch is kept.", Min = 1)]
    public int BatchSize { get; init; } = 30;

    [Parameter("On the CPU: backward passes written by hand, or the layers of the step network, which a GPU always uses.")]
    public ComputePath Path { get; init; }

    internal override IEnumerable<string> UnusedParameters => SpdNetCheck.Unused(this);

    /// <summary>The normalisation's parameters, as the layer that a <c>network</c> would have.</summary>
    internal SpdNorm NormLayer => new()
    {
        Kind = Norm,
        Metric = Metric,
        Theta = Theta,
        Alpha = Alpha,
        Beta = Beta,
        Congruence = Congruence,
        KarcherSteps = KarcherSteps,
        Momentum = Momentum,
    };

    public void Validate() => SpdNetCheck.Options(this);

    public override void Check(DataShape input, SampleLabels labels) =>
        SpdNetCheck.Data(this, DimsFor(input), input.Dims[0], labels);

    public override void Fit(SampleSet train, FitContext context)
    {
        _trained = null;
        Check(this.Accept(train).Shape, train.Labels);
        foreach (var warning in new[] { SpdNetCheck.Ignored(this), SpdNetCheck.Units(this, train) }.OfType<string>())
        {
            context.Warn(warning);
        }

        context = WorkloadOn(train.Shape, train.Labels).Place(context with { Warn = Breakdowns.Once(context.Warn) });
        var random = new RandomState(context.Seed);
        using var network = Open(train, random, context);
        var plan = new TrainingPlan(StepName, train.Count, BatchSize, Epochs)
        {
            Orders = TrainingPlan.Shuffles(random, train.Count),
            Rate = _ => Lr,
            Advice = Advice,
        };
        plan = plan.Evaluating(network.Evaluate, context.Validation);
        Trainer.Run(
            network,
            plan with { ReadReleased = stream => ReleasedCheckpoints.OfSpdNet(stream, network, plan.BatchesPerEpoch) },
            context);

        _trained = new(NoSamples(train.Shape, train.Labels.Classes), network.Snapshot(), context);
    }

    public override Predictions Predict(SampleSet samples)
    {
        var (like, state, context) = this.Fitted(_trained);
        this.Accept(samples, like.Shape);
        using var network = Open(like, new RandomState(context.Seed), context with { Cancellation = default });
        network.Restore(state);
        return Trainer.Predict(() => network.Evaluate(samples), StepName, Advice);
    }

    internal override Workload WorkloadOn(DataShape input, SampleLabels labels)
    {
        var dims = DimsFor(input);
        var decompositions = Norm == NormKind.None ? 1 : 3;
        var work = dims.Zip(
            dims.Skip(1),
            (n, m) => ((double)n * m * (n + m)) + (decompositions * Workload.Decomposition * m * m * m));
        return new(work.Sum(), (double)labels.Count * Epochs, Decomposes: true);
    }

    internal override void Keep(StepState state)
    {
        var shape = state.Keep("shape", _trained?.Like.Shape);
        var classes = state.Keep("classes", _trained?.Like.Labels.Classes);
        var weights = state.Keep("weights", _trained?.State);
        _trained ??= new(NoSamples(shape, classes), weights, state.Context);
    }

    internal IReadOnlyList<int> DimsFor(DataShape shape) => Dims ?? [shape.Dims[0], (shape.Dims[0] + 1) / 2];

    /// <summary>The network with newly drawn weights, on the path that the device and <see cref="Path"/> choose.</summary>
    internal ISpdNetPath Open(SampleSet train, RandomState random, FitContext context)
    {
        if (Path == ComputePath.Plain || !ComputeDevice.IsCpu(context.Device))
        {
            return new PlainSpdNet(this, train, random, context);
        }

        return new TunedSpdNet(
            this,
            train,
            InitialWeights.Draw(random, DimsFor(train.Shape), train.Labels.Classes.Count, Optimizer),
            context);
    }

    private static SampleSet NoSamples(DataShape shape, IReadOnlyList<string> classes) =>
        new(shape, [], new SampleLabels(0) { Classes = classes, Labels = [] });

    /// <summary>A fitted network, held as plain bytes so that the step owns no native memory.</summary>
    /// <param name="Like">No samples, but the training set's shape and classes.</param>
    private sealed record Trained(SampleSet Like, byte[] State, FitContext Context);
}
