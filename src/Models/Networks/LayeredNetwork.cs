using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Layers;
using SpdBench.Models.Networks.Optimizers;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;
using SpdBench.Models.Sleep;
using SpdBench.Models.Tuning;

namespace SpdBench.Models.Networks;

internal enum NetworkOptimizer
{
    RiemannianAdam,
    Adam,
    RiemannianSgd,
    Sgd,
    RetractedAdam,
}

/// <summary>
/// A network that a sweep file writes as a list of layers. With SPDNet's layers and seed, it starts and shuffles as
/// <c>spdnet</c>.
/// </summary>
[Step(
    StepName,
    "A network built from a list of layers: convolutions, covariance, BiMap, normalisations and more. It classifies or regresses.",
    DataKind.Signals,
    DataKind.Matrices,
    DataKind.MatricesPerFrequency,
    DataKind.Vectors)]
internal sealed class LayeredNetwork : Estimator, IValidated, IPredictsLastEpochs, ISetsAsideValidation
{
    public const string StepName = "network";

    private const string Advice = "A lower lr, standardize: true, or shrinkage or reeig after a covariance may help.";

    private Trained? _trained;

    [Parameter("The layers in order, ending in a head, such as [bimap: {size: 33}, logeig, linear].")]
    public required LayerList Layers { get; init; }

    [Parameter(
        "The riemannian ones move orthonormal and SPD weights on their manifolds; adam and sgd compute them from free weights. "
        + "retracted_adam is adam, but moves an orthonormal weight freely and then takes its Q, as MAtt does.")]
    public NetworkOptimizer Optimizer { get; init; }

    [Parameter("Whether Adam divides by its greatest second moment so far, as in the LieBN paper.")]
    public bool Amsgrad { get; init; } = true;

    [Parameter("SGD's momentum.", Min = 0, Max = 0.9999)]
    public double Momentum { get; init; }

    [Parameter("Added to each gradient, times its weight. Orthonormal and SPD weights are left out.", Min = 0)]
    public double WeightDecay { get; init; }

    [Parameter("The learning rate.", Positive = true)]
    public double Lr { get; init; } = 5e-3;

    [Parameter("The factor on the learning rate after every lr_decay_every epochs.", Positive = true, Max = 1)]
    public double LrDecay { get; init; } = 1;

    [Parameter("Epochs between two decays.", Min = 1)]
    public int LrDecayEvery { get; init; } = 1;

    [Parameter("Whether the learning rate also falls along half a cosine, towards 0 after the last epoch.")]
    public bool LrCosine { get; init; }

    [Parameter("Epochs at the start over which the learning rate rises to its full value.", Min = 0, Max = 100_000)]
    public int LrWarmup { get; init; }

    [Parameter("Passes over the training set.", Min = 1, Max = 100_000)]
    public int Epochs { get; init; } = 200;

    [Parameter("Samples in a step. The last, shorter batch is kept.", Min = 1)]
    public int BatchSize { get; init; } = 30;

    [Parameter(
        "Samples on the device at a time; their gradients add up to the batch's. Left out, it follows the memory.", Min = 1)]
    public int? MicroBatch { get; init; }

    [Parameter("Keeps the weights of the epoch with the best validation score, and not the last epoch's.")]
    public ValidationMetric? BestBy { get; init; }

    [Parameter("With best_by: training stops after this many epochs in a row without a better score.", Min = 1)]
    public int? Patience { get; init; }

    [Parameter("With best_by and no validation set in the protocol, a fifth of the training set validates. These stay together.")]
    public TuneGroups ValidationGroups { get; init; }

    [Parameter("The share of each target that is spread evenly over the classes.", Min = 0, Max = 0.99)]
    public double LabelSmoothing { get; init; }

    [Parameter("Whether samples are weighted so that every class counts the same in the loss.")]
    public bool BalanceClasses { get; init; }

    [Parameter(
        "Whether the training set gives each channel or feature mean 0 and variance 1, or matrices a mean eigenvalue of 1.")]
    public bool Standardize { get; init; }

    [Parameter("A factor on the input, such as 1e6 from volts to microvolts.", Min = 1e-28, Max = 1e28)]
    public double InputScale { get; init; } = 1;

    [Parameter("The arithmetic on signals and vectors before a covariance. Matrices, and all that follows them, are in double.")]
    public Precision Precision { get; init; } = Precision.Double;

    [Parameter(
        "Each batch takes equal shares from so many random sessions, or subjects if the data name no sessions. Leftovers are dropped.",
        Min = 1,
        AddedLater = true)]
    public int? DomainsPerBatch { get; init; }

    [Parameter(
        "Whether signals that vary by less than 0.1, as volts do, are multiplied by 1000 until they vary by more. "
        + "standardize and input_scale take its place.",
        AddedLater = true)]
    public bool RescaleUnits { get; init; }

    public bool RescalesUnits => RescaleUnits && !Standardize && InputScale == 1;

    public bool IsAdam => Optimizer is not (NetworkOptimizer.RiemannianSgd or NetworkOptimizer.Sgd);

    internal override IEnumerable<string> UnusedParameters => NetworkCheck.Unused(this);

    internal override TestSampleUse UsesTestSamples
    {
        get
        {
            var use = Layers.Including<DomainNorm>().Aggregate(TestSampleUse.Never, (all, layer) => all | layer.UsesTestSamples);

            // Another cut of the validation set can take a whole domain out of training.
            var mayLoseDomains = BestBy is not null && !ValidatesInEachDomain;
            return use != TestSampleUse.Never && mayLoseDomains ? TestSampleUse.Always : use;
        }
    }

    private bool ValidatesInEachDomain => ValidationGroups == TuneGroups.Auto && Layers.Including<DomainNorm>().Any();

    public override bool Supports(TaskKind task) => true;

    public void Validate() => NetworkCheck.Options(this);

    public override void Check(DataShape input, SampleLabels labels)
    {
        Plan(input, labels);
        if (BestBy is not null)
        {
            ValidationCut.GroupsOf(labels, ValidationGroups);
        }
    }

    public (SampleSet Train, FitContext Context) SetAside(SampleSet train, FitContext context)
    {
        var isGiven = context.Validation is { Count: > 0 };
        if (BestBy is not null && isGiven && ValidationGroups != default)
        {
            context.Warn("network ignores validation_groups, since the protocol has a validation set.");
        }

        if (BestBy is null || isGiven)
        {
            return (train, context);
        }

        var cut = ValidatesInEachDomain
            ? ValidationCut.InEachDomain(train.Labels)
            : ValidationCut.Of(train.Labels, ValidationGroups, context.Warn);
        context.Log(
            $"The protocol has no validation set, so {cut.Test.Length:N0} training samples validate, and {cut.Train.Length:N0} train.");
        return (train.Select(cut.Train), context with { Validation = train.Select(cut.Test) });
    }

    /// <summary>Builds the layers without their tensors.</summary>
    public NetworkPlan Plan(DataShape input, SampleLabels labels) => new(this, input, labels);

    public override void Fit(SampleSet train, FitContext context)
    {
        _trained = null;
        NetworkCheck.Labels(this, this.Accept(train));
        if (context.Validation is not { Count: > 0 })
        {
            (train, context) = SetAside(train, context);
        }

        var validation = NetworkCheck.ValidationSet(this, train, context);
        var plan = Plan(train.Shape, train.Labels);
        context = plan.Workload.Place(context with { Warn = Breakdowns.Once(context.Warn) });
        var inputScale = RescalesUnits ? UnitFactor(train, context) : InputScale;
        foreach (var warning in NetworkCheck.Warnings(this, plan, train, inputScale))
        {
            context.Warn(warning);
        }

        var random = new RandomState(context.Seed);
        var encoding = new SampleEncoding(
            train.Shape,
            train.Labels,
            Standardize ? InputScaler.Fit(train) : InputScaler.Times(inputScale));
        using var model = plan.Open(StepName, encoding, random, context);
        var batches = DomainsPerBatch is { } domains ? new DomainBatches(train.Labels, domains, BatchSize, context.Warn) : null;
        var training = new TrainingPlan(StepName, batches?.Examples ?? train.Count, batches?.BatchSize ?? BatchSize, Epochs)
        {
            Orders = batches?.Orders(random) ?? TrainingPlan.Shuffles(random, train.Count),
            Rate = Rate,
            Classifies = encoding.Targets is null,
            Selection = BestBy is { } metric ? new(metric, Patience ?? int.MaxValue) : null,
            Advice = Advice,
        };
        var learner = Learner(model, train);
        learner.Plan = training;
        if (Trainer.Run(learner, training.Evaluating(model.Evaluate, validation), context) is { } best)
        {
            context.Record("best_epoch", best);
        }

        Trainer.Explaining(() => model.Refit(train), StepName, "after its last epoch", Advice);
        _trained = new(plan, encoding, model.Weights.Snapshot(), context);
    }

    public override Predictions Predict(SampleSet samples)
    {
        var (plan, encoding, weights, context) = this.Fitted(_trained);
        this.Accept(samples, encoding.Shape);
        using var model = plan.Open(StepName, encoding, new RandomState(context.Seed), context);
        model.Weights.Restore(weights);
        return Trainer.Predict(() => model.Evaluate(samples), StepName, Advice);
    }

    /// <summary>The model with this step's optimiser and loss.</summary>
    public TorchLearner Learner(SampleModel model, SampleSet train)
    {
        var optimizer = new Optimizer(model.Weights, IsAdam ? new Adam(Amsgrad) : new Sgd(Momentum), WeightDecay);
        return model.Learner(train, optimizer, SampleWeights.Of(train.Labels, BalanceClasses), LabelSmoothing);
    }

    /// <summary>The learning rate of an epoch, counted from 0.</summary>
    public double Rate(int epoch)
    {
        var warmup = Math.Min(1, (epoch + 1.0) / (LrWarmup + 1));
        var cosine = LrCosine ? (1 + Math.Cos(Math.PI * epoch / Epochs)) / 2 : 1;
        return Lr * warmup * cosine * Math.Pow(LrDecay, epoch / LrDecayEvery);
    }

    internal override Workload WorkloadOn(DataShape input, SampleLabels labels) => Plan(input, labels).Workload;

    internal override void Keep(StepState state)
    {
        var encoding = SampleEncoding.Keep(state, _trained?.Encoding);
        var weights = state.Keep("weights", _trained?.Weights);
        _trained ??= new(Plan(encoding.Shape, encoding.Labels), encoding, weights, state.Context);
    }

    private static double UnitFactor(SampleSet train, FitContext context)
    {
        var factor = InputScaler.UnitFactor(train);
        if (factor != 1)
        {
            context.Record("unit_factor", factor);
        }

        return factor;
    }

    /// <summary>In managed memory, so that a fitted step needs no disposing.</summary>
    private sealed record Trained(NetworkPlan Plan, SampleEncoding Encoding, byte[] Weights, FitContext Context);
}
