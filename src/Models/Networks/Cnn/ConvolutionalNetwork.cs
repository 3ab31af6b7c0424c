using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Dense;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks.Cnn;

/// <summary>ApplePy's convolutional network, trained with Adadelta for a fixed number of epochs.</summary>
[Step("cnn", "A small convolutional network on the signals themselves: spatial filters, two temporal convolutions, and two dense layers.", DataKind.Signals)]
public sealed class ConvolutionalNetwork : Estimator, IValidated
{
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
        var features = Features(input.Dims[1]);
        if (features == 0)
        {
            throw new InputException($"cnn pools twice by {Pool}, so it needs at least {Pool * Pool} samples in an epoch, and these have {input.Dims[1]}. Widen the window, or lower cnn.pool.");
        }

        WeightLimit.Check("cnn", ((double)input.Dims[0] * SpatialFilters) + ((double)(SpatialFilters + Filters) * Filters * KernelSize) + ((double)(features + Hidden + labels.Classes.Count) * Hidden));
    }

    public override void Fit(SampleSet train, FitContext context)
    {
        _trained = null;
        this.WithPresentClasses(this.Accept(train));
        Check(train.Shape, train.Labels);
        var scaler = Standardize ? ChannelScaler.Fit(train) : ChannelScaler.None(train.Shape.Dims[0]);
        using var model = new CnnModel(this, train, scaler, context);
        model.Train(train);
        _trained = new(train.Select([]), scaler, model.Weights.Snapshot(), context);
    }

    public override Predictions Predict(SampleSet samples)
    {
        var (like, scaler, weights, context) = this.Fitted(_trained);
        using var model = new CnnModel(this, like, scaler, context);
        model.Weights.Restore(weights);
        return model.Evaluate(this.Accept(samples, like.Shape)).ToPredictions();
    }

    /// <summary>The values that reach the first dense layer.</summary>
    internal long Features(int times) => (long)Filters * (times / Pool / Pool);

    /// <summary>In managed memory, so that a fitted step needs no disposing.</summary>
    private sealed record Trained(SampleSet Like, ChannelScaler Scaler, byte[] Weights, FitContext Context);
}
