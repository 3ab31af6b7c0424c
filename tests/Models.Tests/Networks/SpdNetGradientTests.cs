using System.Runtime.InteropServices;
using SpdBench.Datasets.Numerics;
using SpdBench.Geometry;
using SpdBench.Models.Networks;
using SpdBench.Models.Networks.Tuned;
using SpdBench.Models.Pipelines;
using static SpdBench.Models.Tests.Networks.SpdNetSamples;
using static SpdBench.Models.Tests.Networks.SpdNetVectors;

namespace SpdBench.Models.Tests.Networks;

[Collection(UsesLibtorch.Name)]
public sealed class SpdNetGradientTests
{
    private const double Nudge = 1e-6;
    private static readonly LayerDiagnostics Anywhere = new("test", _ => { });

    public static TheoryData<string> Configurations => SpdNetSamples.Configurations;

    /// <summary>A floor of 0.7 clamps some eigenvalues, and 13 samples leave a ragged bundle.</summary>
    [Theory]
    [MemberData(nameof(Configurations))]
    public void The_paths_agree_in_losses_weights_and_moments_as_training_goes_on(string configuration)
    {
        var samples = Draw(13, 21);
        using var tuned = Network($"dims: [21, 12, 9], reeig: 0.7, {configuration}", samples);
        using var plain = Network($"dims: [21, 12, 9], reeig: 0.7, {configuration}, path: plain", samples);
        foreach (var count in new[] { 13, 5, 13, 1 })
        {
            Assert.Equal(plain.Step(Rows(count)), tuned.Step(Rows(count)), 1e-9);

            // The state holds each first moment, and so each gradient.
            Close(State(plain), State(tuned));
        }

        Close(plain.Evaluate(samples).Scores.Values, tuned.Evaluate(samples).Scores.Values);
    }

    [Theory]
    [InlineData("riemannian_adam")]
    [InlineData("adam")]
    public void The_weighted_loss_has_the_gradient_of_finite_differences(string optimizer)
    {
        var samples = Draw(6, 7).WithWeights([0.5, 1.5, 1, 0, 2, 1]);
        using var network = (TunedSpdNet)Network($"dims: [7, 5, 3], reeig: 0.7, optimizer: {optimizer}", samples);
        using var plain = Network($"dims: [7, 5, 3], reeig: 0.7, optimizer: {optimizer}, path: plain", samples);
        Assert.Equal(plain.Step(Rows(6)), network.Step(Rows(6)), 1e-9);
        Close(State(plain), State(network));
        network.Differentiate(Rows(6));
        var gradients = network.Parameters.ConvertAll(parameter => parameter.Gradient.ToArray());

        // Its own gradient is a direction in which every parameter is free to move.
        foreach (var (parameter, gradient) in network.Parameters.Zip(gradients))
        {
            var packed = parameter == network.Parameters[^2];
            var start = parameter.Value.ToArray();
            var difference = Difference(step =>
            {
                start.Zip(gradient, (value, slope) => value + (step * slope)).ToArray().CopyTo(parameter.Value.All);
                return network.Differentiate(Rows(6)).Loss;
            });
            start.CopyTo(parameter.Value.All);

            // An off-diagonal weight of the head stands for two.
            Assert.Equal(
                gradient.Select((slope, at) => slope * slope * (packed && at % 6 is 1 or 3 or 4 ? 2 : 1)).Sum(),
                difference,
                1e-7);
        }
    }

    /// <summary>
    /// Batch statistics carry no gradient, so finite differences must hold them still. With momentum 1, evaluation uses the last training batch's.
    /// The bias starts at the identity, where every eigenvalue is repeated.
    /// </summary>
    [Theory]
    [MemberData(nameof(Configurations))]
    public void A_normalisation_has_the_gradients_of_finite_differences(string configuration)
    {
        using var pool = new BatchPool();
        var factory = new LayerFactory(Bind($"{configuration}, momentum: 1, reeig: 0.7"), pool, Assert.Fail);
        var chain = new Chain([.. factory.Norm(5, stage: 1), factory.Rectifier(5, Anywhere)]);
        var random = new RandomState(3);
        Batch Symmetric(int count, int n) => pool.Copy(random.Normal(count * n * n), n).Symmetrized();
        Batch x = pool.Copy(Draw(9, 5).ToArray(), 5), cotangent = Symmetric(9, 5), direction = Symmetric(9, 5);
        double Loss(Batch input) => chain.Forward(input, training: false).Dot(cotangent);

        chain.Forward(x, training: true);
        Assert.Equal(chain.Backward(cotangent).Dot(direction), Difference(step => Loss(x.Mix(1, direction, step))), 1e-6);
        foreach (var parameter in factory.Parameters)
        {
            Batch start = 1 * parameter.Value, along = Symmetric(1, start.Rows);
            Assert.Equal(parameter.Gradient.Dot(along), Difference(step =>
            {
                parameter.Value.Assign(start.Mix(1, along, step));
                return Loss(x);
            }), 1e-6);
            parameter.Value.Assign(start);
        }
    }

    [Theory]
    [InlineData(LieMetric.Aim, 1)]
    [InlineData(LieMetric.Aim, 1.5)]
    [InlineData(LieMetric.Lem, 1)]
    [InlineData(LieMetric.Lcm, 1)]
    [InlineData(LieMetric.Lcm, -0.5)]
    public void After_LieBN_the_mean_is_the_identity_and_the_variance_is_the_scale_squared(LieMetric metric, double theta)
    {
        const int n = 5, count = 12;
        const double scale = 0.7, alpha = 1.5, beta = 0.2;
        using var pool = new BatchPool();
        var factory = new LayerFactory(
            Bind(
                $"norm: lie, metric: {metric}, theta: {theta}, alpha: {alpha}, beta: {beta}, karcher_steps: "
                + "60, momentum: 1, reeig: 0"),
            pool,
            Assert.Fail);
        var layers = factory.Norm(n, stage: 1);
        factory.Parameters[1].Value.Assign(pool.Copy([scale], 1));
        var output = new Chain([.. layers, factory.Rectifier(n, Anywhere)])
            .Forward(pool.Copy(Draw(count, n, scale: 40).ToArray(), n), training: true)
            .ToArray();

        // A mean is the identity when the tangent vectors there add up to zero.
        var tangents = output.Chunk(n * n).Select(matrix => TangentAtIdentity(matrix, n, metric, theta)).ToList();
        Close(new double[n * n], [.. Enumerable.Range(0, n * n).Select(at => tangents.Average(tangent => tangent[at]))]);
        var variance = tangents.Average(tangent =>
            (alpha * tangent.Sum(entry => entry * entry)) + (beta * Math.Pow(Matrix.Trace(tangent, n), 2))) / (theta * theta);
        var before = layers.OfType<Normalization>().Single().Dispersion.Running;
        Assert.Equal(scale * scale * before / (before + 1e-5), variance, 1e-9);
        Assert.Equal(scale * scale, variance, 1e-4);
    }

    private static double[] TangentAtIdentity(double[] matrix, int n, LieMetric metric, double theta)
    {
        var deformed = Spectral.Apply(SpectralFunction.Power(theta), matrix, n);
        if (metric != LieMetric.Lcm)
        {
            return Spectral.Apply(SpectralFunction.Log, deformed, n);
        }

        Assert.True(Cholesky.TryFactor(deformed, n, deformed));
        return [.. deformed.Select((entry, at) => at % (n + 1) == 0 ? Math.Log(entry) : entry)];
    }

    private static double Difference(Func<double, double> loss) => (loss(Nudge) - loss(-Nudge)) / (2 * Nudge);

    private static double[] State(ISpdNetPath network) => MemoryMarshal.Cast<byte, double>(network.Snapshot()).ToArray();
}
