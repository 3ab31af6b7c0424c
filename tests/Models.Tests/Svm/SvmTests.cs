using SpdBench.Models.Pipelines;
using SpdBench.Models.Svm;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.Svm;

public sealed class SvmTests
{
    [Theory]
    [InlineData(SvmKernel.Linear)]
    [InlineData(SvmKernel.Rbf)]
    [InlineData(SvmKernel.Poly)]
    public void The_classifier_meets_its_optimality_conditions(SvmKernel kernel)
    {
        var samples = Blobs(200, 4, classes: 2, shift: 1);

        var svc = new Svc { Kernel = kernel, C = 3, Tol = 1e-7 }.Trained(samples);

        var (function, decisions) = (svc.Functions.Single(), svc.PairwiseDecisions(samples).Values);
        var alphas = function.Support.Zip(function.Coefficients.Select(Math.Abs)).ToDictionary();
        Assert.Equal(0, function.Coefficients.Sum(), 1e-9);
        Assert.All(decisions, (decision, row) => Assert.InRange(
            row % 2 == 0 ? decision : -decision,
            alphas.GetValueOrDefault(row) < 3 ? 1 - 1e-6 : double.MinValue,
            alphas.ContainsKey(row) ? 1 + 1e-6 : double.MaxValue));
    }

    [Theory]
    [InlineData("shrinking: false")]
    [InlineData("cache_size: 0.005")]
    public void Shrinking_and_a_small_cache_do_not_move_the_optimum(string setting)
    {
        var samples = Blobs(150, 3).WithTargets([.. Blobs(150, 3).ToArray().Chunk(3).Select(x => Math.Sin(x[0]) + (x[1] * x[2]))]);
        double[] With(string parameters) => Build($"svr: {{C: 10, tol: 1e-8, {parameters}}}").Fit(samples).Predict(samples).Values;
        Close(With("shrinking: true"), With(setting), 1e-6);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Probabilities_are_close_to_the_true_posteriors(int classes)
    {
        var test = Blobs(60, 3, classes, seed: 8);
        var truth = test.ToArray().Chunk(3).Select(x => x[..classes].Select(value => Math.Exp(1.5 * value)).ToArray()).SelectMany(odds => odds.Select(odd => odd / odds.Sum()));

        var probabilities = new Svc { Kernel = SvmKernel.Linear, Probability = true }.Trained(Blobs(600, 3, classes)).Predict(test).Probabilities;

        Assert.InRange(truth.Zip(probabilities, (a, b) => Math.Abs(a - b)).Average(), 0, 0.04);
    }

    [Fact]
    public void Of_two_classes_a_positive_decision_value_means_that_class()
    {
        var samples = Blobs(40, 3, classes: 2);
        var predictions = new Svc().Trained(samples).Predict(samples);
        Assert.Equal(predictions.Labels, predictions.Decisions.Chunk(2).Select(row => row[1] > 0 && row[0] == -row[1] ? 1 : 0));
    }
}
