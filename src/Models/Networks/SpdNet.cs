using System.Collections.Concurrent;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks;

/// <summary>
/// SPDNet (Huang and Van Gool, 2017) with the batch normalisations of Brooks et al. (2019), Kobler et al. (2022) and Chen et al. (LieBN, 2024).
/// Each stage is BiMap, the normalisation and ReEig; the last ends in LogEig and an affine map instead.
/// </summary>
[Step("spdnet", "SPDNet: bilinear maps and spectral functions of SPD matrices, with Riemannian batch normalisation or LieBN.", DataKind.Matrices)]
public sealed class SpdNet : Estimator, IValidated, IPredictsLastEpochs
{
    private Trained? _trained;

    [Parameter("Matrix sizes, from the data's down to the last stage's, such as [63, 33]. Left out, one stage halves the size.", Min = 1, Max = SpdNetCheck.MaxSize)]
    public IReadOnlyList<int>? Dims { get; init; }

    [Parameter("Batch normalisation after each BiMap: none, mean (SPDNetBN), mean_var, or lie (LieBN).")]
    public NormKind Norm { get; init; }

    [Parameter("LieBN's metric: affine-invariant, log-Euclidean or log-Cholesky.")]
    public LieMetric Metric { get; init; }

    [Parameter("LieBN's power deformation θ, for AIM and LCM. Not 0.")]
    public double Theta { get; init; } = 1;

    [Parameter("LieBN's weight α on the squared norm in the variance.", Positive = true)]
    public double Alpha { get; init; } = 1;

    [Parameter("LieBN's weight β on the squared trace in the variance. α + nβ must be positive.")]
    public double Beta { get; init; }

    [Parameter("How AIM centres and biases: by Cholesky factors, or by symmetric square roots.")]
    public CongruenceKind Congruence { get; init; }

    [Parameter("Steps from the arithmetic mean towards a batch's Karcher mean, for mean, mean_var and AIM.", Min = 1, Max = 100)]
    public int KarcherSteps { get; init; } = 1;

    [Parameter("How far the running mean and variance move towards each batch's.", Positive = true, Max = 1)]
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

    [Parameter("On the CPU: SpdBench's own kernels, or libtorch's operations, which a GPU always uses.")]
    public ComputePath Path { get; init; }

    internal override IEnumerable<string> UnusedParameters => SpdNetCheck.Unused(this);

    public void Validate() => SpdNetCheck.Options(this);

    public override void Check(DataShape input, SampleLabels labels) => SpdNetCheck.Data(this, DimsFor(input), input.Dims[0], labels);

    public override void Fit(SampleSet train, FitContext context)
    {
        _trained = null;
        Check(this.Accept(train).Shape, train.Labels);
        foreach (var warning in new[] { SpdNetCheck.Ignored(this), SpdNetCheck.Units(this, train) }.OfType<string>())
        {
            context.Warn(warning);
        }

        var warn = Once(context.Warn);
        var random = new RandomState(context.Seed);
        var initial = InitialWeights.Draw(random, DimsFor(train.Shape), train.Labels.Classes.Count, Optimizer);
        using var network = new SpdNetwork(this, DimsFor(train.Shape), initial, context.Device, warn);
        new SpdNetTraining(this, network, train, context).Run(random);

        using var state = new MemoryStream();
        network.Save(state);
        _trained = new(train.Shape, initial, state.ToArray(), context.Device, warn);
    }

    public override Predictions Predict(SampleSet samples)
    {
        var trained = this.Fitted(_trained);
        this.Accept(samples, trained.Shape);
        using var network = new SpdNetwork(this, DimsFor(trained.Shape), trained.Initial, trained.Device, trained.Warn);
        network.Load(new MemoryStream(trained.State));

        var logits = new DenseMatrix(samples.Count, trained.Initial.Biases.Length, Guard("while predicting", () => network.Logits(samples, CancellationToken.None)));
        return new() { Labels = ClassScores.Best(logits), Probabilities = ClassScores.Softmax(logits).Values };
    }

    /// <summary>Says when a numerical breakdown happened, and what usually helps.</summary>
    internal static T Guard<T>(string when, Func<T> compute)
    {
        try
        {
            return compute();
        }
        catch (ArithmeticException error)
        {
            throw new ArithmeticException($"spdnet broke down {when}: {error.Message}. A lower lr, a theta nearer 1, or better conditioned data may help.", error);
        }
    }

    private static Action<string> Once(Action<string> warn)
    {
        ConcurrentDictionary<string, bool> said = [];
        return warning =>
        {
            if (said.TryAdd(warning, true))
            {
                warn(warning);
            }
        };
    }

    private IReadOnlyList<int> DimsFor(DataShape shape) => Dims ?? [shape.Dims[0], (shape.Dims[0] + 1) / 2];

    /// <summary>A fitted network, held as plain bytes so that the step owns no native memory.</summary>
    private sealed record Trained(DataShape Shape, InitialWeights Initial, byte[] State, string Device, Action<string> Warn);
}
