using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Sleep;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;
using SpdBench.Models.Sleep.Network;

namespace SpdBench.Models.Sleep;

/// <summary>SPDTransNet's parameters. The defaults are those of the published model with L = 21.</summary>
[Step(
    StepName,
    "Sleep staging by a transformer over sequences of covariance matrices (Seraphim et al., 2024).",
    DataKind.SleepEpochs)]
public sealed class SpdTransNet : Estimator, IValidated
{
    internal const string StepName = "spdtransnet";

    /// <summary>
    /// Early stopping makes the passes unknown. The authors' four passes, with rebalancing, saw each epoch about this often.
    /// </summary>
    private const int UsualPasses = 10;

    private TrainedStager? _trained;

    [Parameter("sp: structure-preserving attention; classic: the usual multi-head attention.")]
    public AttentionKind Attention { get; init; } = AttentionKind.Sp;

    [Parameter("L, the consecutive epochs in a window; an odd number. The central one is staged.", Min = 1, Max = 201)]
    public int Length { get; init; } = 21;

    [Parameter(
        "d, the values in an embedded token. With sp attention it is m(m + 1)/2: the triangle of an m × m matrix.",
        Min = 1,
        Max = 4096)]
    public int Width { get; init; } = 351;

    [Parameter("t, the tokens that each epoch is pooled to. It divides bands × seconds.", Min = 1, Max = 1000)]
    public int FeatureTokens { get; init; } = 10;

    [Parameter("Layers of the encoder within an epoch.", Min = 0, Max = 64)]
    public int IntraLayers { get; init; } = 5;

    [Parameter("Attention heads within an epoch. They divide the width.", Min = 1)]
    public int IntraHeads { get; init; } = 9;

    [Parameter("Layers of the encoder across epochs.", Min = 0, Max = 64)]
    public int InterLayers { get; init; } = 4;

    [Parameter("Attention heads across epochs. They divide the width.", Min = 1)]
    public int InterHeads { get; init; } = 3;

    [Parameter("The width inside each feed-forward block.", Min = 1, Max = 16384)]
    public int FeedForward { get; init; } = 1035;

    [Parameter("The width of the head's two hidden layers.", Min = 1, Max = 16384)]
    public int HeadWidth { get; init; } = 1035;

    [Parameter("α, the factor on the statistic vector that augments each covariance.", Min = 0, Max = 1e6)]
    public double Augmentation { get; init; } = 2.490444574183345;

    [Parameter("β, the factor on each whitened matrix.", Min = 1e-6, Max = 1e6)]
    public double MatrixFactor { get; init; } = 1.01;

    [Parameter("ε, the least eigenvalue whose logarithm is taken; 0 for the precision's machine epsilon.", Min = 0)]
    public double EigenvalueFloor { get; init; } = 0.01;

    [Parameter("The rate of every dropout.", Min = 0, Max = 0.95)]
    public double Dropout { get; init; } = 0.1;

    [Parameter("The share of the target that is spread evenly over the classes.", Min = 0, Max = 1)]
    public double LabelSmoothing { get; init; } = 0.1;

    [Parameter("Whether smaller classes are drawn again until each is as large as the largest.")]
    public bool Rebalance { get; init; } = true;

    [Parameter("Adam's rate in the first pass.", Positive = true)]
    public double LearningRate { get; init; } = 5.804177971608543e-5;

    [Parameter("The factor on the rate after each pass.", Positive = true, Max = 1)]
    public double RateDecay { get; init; } = 0.94;

    [Parameter("Added to each gradient, times its weight.", Min = 0)]
    public double WeightDecay { get; init; } = 1e-5;

    [Parameter("Windows in a step.", Min = 1, Max = 4096)]
    public int BatchSize { get; init; } = 32;

    [Parameter(
        "Windows on the device at a time; their gradients add up to the batch's. Left out, it follows the memory.",
        Min = 1,
        Max = 4096)]
    public int? MicroBatch { get; init; }

    [Parameter("How often the validation nights are scored in each pass.", Min = 1)]
    public int ValidationsPerPass { get; init; } = 8;

    [Parameter("Training stops after this many validations in a row without a higher macro F1.", Min = 1)]
    public int Patience { get; init; } = 20;

    [Parameter("The most passes over the training set.", Min = 1, Max = 10_000)]
    public int MaxPasses { get; init; } = 50;

    [Parameter("Epochs at each end of a test night that are context only, and not scored; at least half the length.", Min = 0)]
    public int TestBorder { get; init; } = 24;

    [Parameter("The network's arithmetic.")]
    public Precision Precision { get; init; } = Precision.Single;

    internal int ScoredBorder => Math.Max(TestBorder, Length / 2);

    internal TokenSettings Tokens
    {
        get
        {
            var epsilon = Math.ScaleB(1, Precision == Precision.Double ? -52 : -23);
            return new(Augmentation, MatrixFactor, EigenvalueFloor > 0 ? EigenvalueFloor : epsilon, epsilon);
        }
    }

    public void Validate()
    {
        var side = (int)Math.Sqrt(2.0 * Width);
        if (Length % 2 == 0)
        {
            throw new InputException($"spdtransnet.length must be odd, so that a window has a central epoch, not {Length}.");
        }

        if (Attention == AttentionKind.Sp && side * (side + 1) != 2 * Width)
        {
            throw new InputException(
                $"spdtransnet.width must be the size of a symmetric matrix's triangle, such as {side * (side + 1) / 2}, "
                + $"not {Width}.");
        }

        RequireDivisor("intra_heads", IntraHeads);
        RequireDivisor("inter_heads", InterHeads);
    }

    // An epoch is staged from its neighbours too, and from statistics of its whole night.
    internal override TestSampleUse UsesTestSamples => TestSampleUse.Always;

    public override void Check(DataShape input, SampleLabels labels)
    {
        var sizes = Sizes(input, labels);
        if (sizes.EpochTokens % FeatureTokens != 0)
        {
            throw new InputException(
                $"spdtransnet.feature_tokens must divide the {sizes.EpochTokens} tokens of an epoch. "
                + $"Use one of {Divisors(sizes.EpochTokens)}, not {FeatureTokens}.");
        }

        sizes.CheckLimits();
    }

    public override void Fit(SampleSet train, FitContext context)
    {
        _trained = null;
        this.WithPresentClasses(this.Accept(train));
        Check(train.Shape, train.Labels);
        _trained = TrainedStager.Fit(this, train, context);
    }

    public override Predictions Predict(SampleSet samples) => this.Fitted(_trained).Predict(samples);

    internal override Workload WorkloadOn(DataShape input, SampleLabels labels) =>
        new(Sizes(input, labels).WindowWork, (double)labels.Count * Math.Min(MaxPasses, UsualPasses), Decomposes: false);

    internal override void Keep(StepState state) => _trained = TrainedStager.Keep(state, _trained, this);

    internal NetworkSizes Sizes(DataShape input, SampleLabels labels)
    {
        var layout = EpochLayout.Of(input);
        EncoderSizes Encoder(int layers, int heads) => new(Attention, Width, layers, heads, FeedForward);
        return new(
            layout.EpochTokens,
            layout.TokenSize,
            Length,
            FeatureTokens,
            Encoder(IntraLayers, IntraHeads),
            Encoder(InterLayers, InterHeads),
            HeadWidth,
            labels.Classes.Count);
    }

    private static string Divisors(int number) =>
        string.Join(", ", Enumerable.Range(1, number).Where(divisor => number % divisor == 0));

    private void RequireDivisor(string key, int heads)
    {
        if (Width % heads != 0)
        {
            throw new InputException(
                $"spdtransnet.{key} must divide the width, {Width}. Use one of {Divisors(Width)}, not {heads}.");
        }
    }
}
