using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Optimizers;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Networks.Cnn;

/// <summary>ApplePy's convolutional network, trained with Adadelta for a fixed number of epochs.</summary>
[Step(
    StepName,
    "A small convolutional network on the signals themselves: spatial filters, two temporal convolutions, and two dense layers.",
    DataKind.Signals)]
public sealed class ConvolutionalNetwork : Estimator, IValidated
{
    private const string StepName = "cnn";

    private Trained? _trained;

    [Parameter("Passes over the training set.", Min = 1, Max = 100_000)]
    public int Epochs { get; init; } = 50;

    [Parameter("Examples in a step.", Min = 1, Max = 4096)]
    public int BatchSize { get; init; } = 30;

    [Parameter("The factor on Adadelta's steps.", Positive = true)]
    public double LearningRate { get; init; } = 1;

    [Parameter("The share of values dropped before each dense layer.", Min = 0, Max = 0.95)]
    public double Dropout { get; init; } = 0.5;

    [Parameter("Linear combinations of the channels.", Min = 1, Max = 1024)]
    public int SpatialFilters { get; init; } = 4;

    [Parameter("Filters in each temporal convolution.", Min = 1, Max = 1024)]
    public int Filters { get; init; } = 32;

    [Parameter("Samples in a temporal filter; an odd number.", Min = 1, Max = 1023)]
    public int KernelSize { get; init; } = 9;

    [Parameter("Samples that each max-pooling makes into one.", Min = 1, Max = 1024)]
    public int Pool { get; init; } = 4;

    [Parameter("Units in each of the two dense layers.", Min = 1, Max = 8192)]
    public int Hidden { get; init; } = 1024;

    [Parameter("Whether each channel is first standardised by the training set's mean and deviation.")]
    public bool Standardize { get; init; } = true;

    public void Validate()
    {
        if (KernelSize % 2 == 0)
        {
            throw new InputException($"cnn.kernel_size must be odd, so that a filter has a centre, not {KernelSize}.");
        }
    }

    public override void Check(DataShape input, SampleLabels labels)
    {
        if (Features(input.Dims[1]) == 0)
        {
            throw new InputException(
                $"cnn pools twice by {Pool}, so it needs at least {Pool * Pool} samples in an epoch, and these have {input.Dims[1]}. "
                + "Widen the window, or lower cnn.pool.");
        }

        var (spatial, first, second, dense) = WeightCounts(input, labels);
        WeightLimit.Check(StepName, spatial + first + second + dense);
    }

    public override void Fit(SampleSet train, FitContext context)
    {
        _trained = null;
        this.WithPresentClasses(this.Accept(train));
        Check(train.Shape, train.Labels);
        var encoding = new SampleEncoding(train.Shape, train.Labels, Standardize ? InputScaler.Fit(train) : InputScaler.None);
        using var model = Open(encoding, context);
        var learner = model.Learner(train, new Optimizer(model.Weights, new Adadelta()));
        var plan = new TrainingPlan(StepName, train.Count, BatchSize, Epochs)
        {
            Orders = TrainingPlan.Shuffles(context.Seed, train.Count),
            Rate = _ => LearningRate,
            ReadReleased = stream => ReleasedCheckpoints.OfTorchNetwork(stream, learner.Optimizer),
        };
        Trainer.Run(learner, plan.Evaluating(model.Evaluate, context.Validation), context);
        _trained = new(encoding, model.Weights.Snapshot(), context);
    }

    public override Predictions Predict(SampleSet samples)
    {
        var (encoding, weights, context) = this.Fitted(_trained);
        this.Accept(samples, encoding.Shape);
        using var model = Open(encoding, context);
        model.Weights.Restore(weights);
        return Trainer.Predict(() => model.Evaluate(samples), StepName);
    }

    internal override Workload WorkloadOn(DataShape input, SampleLabels labels)
    {
        var (spatial, first, second, dense) = WeightCounts(input, labels);
        var times = input.Dims[1];
        return new(((spatial + first + (second / Pool)) * times) + dense, (double)labels.Count * Epochs, Decomposes: false);
    }

    internal override void Keep(StepState state)
    {
        var encoding = SampleEncoding.Keep(state, _trained?.Encoding);
        var weights = state.Keep("weights", _trained?.Weights);
        _trained ??= new(encoding, weights, state.Context);
    }

    /// <summary>The values that reach the first dense layer.</summary>
    internal long Features(int times) => (long)Filters * (times / Pool / Pool);

    /// <summary>The weights of the spatial filters, of the two convolutions, and of the dense layers.</summary>
    private (double Spatial, double First, double Second, double Dense) WeightCounts(DataShape input, SampleLabels labels) => (
        (double)input.Dims[0] * SpatialFilters,
        (double)SpatialFilters * Filters * KernelSize,
        (double)Filters * Filters * KernelSize,
        (double)(Features(input.Dims[1]) + Hidden + labels.Classes.Count) * Hidden);

    private SampleModel Open(SampleEncoding encoding, FitContext context)
    {
        var channels = encoding.Shape.Dims[0];
        var times = encoding.Shape.Dims[1];
        Forward Build(WeightStore weights)
        {
            var network = new CnnNetwork(
                weights,
                Streams.Random(context.Seed, Purpose.Weights),
                this,
                channels,
                times,
                encoding.Outputs);
            return (signals, pass) => network.Apply(signals, pass.Dropout(Dropout));
        }

        // Most of what an example keeps is the shifted copies that the convolutions multiply.
        var rows = channels + (3.0 * Filters) + ((SpatialFilters + ((double)Filters / Pool)) * KernelSize);
        var batching = new Batching(BatchSize, Single: true, ExampleBytes: 2 * sizeof(float) * ((rows * times) + (6.0 * Hidden)));
        return new(StepName, encoding, batching, weights => [new Stage(Build(weights))], context);
    }

    /// <summary>In managed memory, so that a fitted step needs no disposing.</summary>
    private sealed record Trained(SampleEncoding Encoding, byte[] Weights, FitContext Context);
}
