using SpdBench.Datasets.Samples;
using SpdBench.Geometry;
using SpdBench.Inputs;
using SpdBench.Models.Networks.Tuned;
using SpdBench.Models.Pipelines;
using static SpdBench.Models.Tests.Networks.SpdNetSamples;
using static SpdBench.Models.Tests.Networks.SpdNetVectors;

namespace SpdBench.Models.Tests.Networks;

[Collection(UsesLibtorch.Name)]
public sealed class SpdNetTests
{
    private static readonly SampleSet Train = Draw(61, 6);
    private static readonly SampleSet Test = Draw(45, 6, seed: 2);

    public static TheoryData<string> Configurations => SpdNetSamples.Configurations;

    [Theory]
    [MemberData(nameof(Configurations))]
    public void It_learns_and_reports_its_curves(string configuration)
    {
        List<TrainingPoint> curve = [];
        var net = Bind($"dims: [6, 5, 4], epochs: 25, batch_size: 16, lr: 0.02, {configuration}");
        net.Fit(Train, new() { Validation = Test, Report = curve.Add, Warn = Assert.Fail });

        Assert.Equal(Enumerable.Range(1, 25), curve.Select(point => (int)point.Epoch));
        Assert.InRange(curve[^1].Values["train_loss"], 0, curve[0].Values["train_loss"] / 2);
        Assert.InRange(net.Score(Test), 0.9, 1);
        Assert.Equal(net.Score(Test), curve[^1].Values["validation_accuracy"]);
        var rows = net.Predict(Test).Probabilities.Chunk(3);
        Assert.Equal(
            rows.Zip(Test.Labels.Labels, (row, label) => -Math.Log(row[label])).Average(),
            curve[^1].Values["validation_loss"],
            1e-12);
    }

    [Theory]
    [InlineData("norm: lie, theta: 1.5")]
    [InlineData("norm: lie, metric: LCM, optimizer: adam")]
    [InlineData("norm: mean_var, path: plain")]
    public void A_resumed_fit_gives_the_same_bits_and_the_whole_curve(string configuration) =>
        Assert.Equal(
            5,
            Interruptions.AssertResumes(
                () => Bind($"dims: [6, 5, 4], epochs: 5, {configuration}"),
                Train,
                Test,
                new() { Seed = 5 },
                batches: 1).Count);

    [Theory]
    [MemberData(nameof(Configurations))]
    public void Saved_state_is_the_whole_network_whatever_it_is_loaded_into(string configuration)
    {
        using var saved = Network($"dims: [6, 5, 4], {configuration}", Train);
        using var plain = Network($"dims: [6, 5, 4], {configuration}, path: plain", Train, seed: 8);
        using var tuned = Network($"dims: [6, 5, 4], {configuration}", Train, seed: 9);
        saved.Step(Rows(20));
        plain.Restore(saved.Snapshot());
        Assert.Equal(saved.Step(Rows(30)), plain.Step(Rows(30)), 1e-9);
        tuned.Restore(plain.Snapshot());
        Assert.Equal(saved.Step(Rows(25)), tuned.Step(Rows(25)), 1e-9);
        Close(saved.Evaluate(Test).Scores.Values, tuned.Evaluate(Test).Scores.Values);
    }

    [Fact]
    public void The_seed_alone_fixes_the_result_on_any_thread_and_either_path()
    {
        static double[] Fit(uint seed, string path = "tuned")
        {
            var net = Bind($"norm: lie, epochs: 3, path: {path}");
            net.Fit(Train, new() { Seed = seed });
            return net.Predict(Test).Probabilities;
        }

        var alone = Fit(1);
        Assert.All(Enumerable.Range(0, 4).AsParallel().Select(_ => Fit(1)), together => Assert.Equal(alone, together));
        Assert.NotEqual(alone, Fit(2));
        Close(alone, Fit(1, "plain"));
    }

    [Theory]
    [MemberData(nameof(Configurations))]
    public void A_steady_step_allocates_nothing(string configuration)
    {
        var rows = Rows(30);
        using var network = Network($"dims: [6, 5, 4], reeig: 0.7, {configuration}", Train);
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            network.Learn(rows, 0, 5e-3);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, Enumerable.Range(0, 20).Select(_ => Allocated()).ToList()[10..].Sum());
    }

    [Theory]
    [InlineData("tuned", 0)]
    [InlineData("plain", 1e-9)]
    public void Two_threads_give_the_result_of_one(string path, double tolerance)
    {
        var large = Draw(12, 96);
        double[] Fit(int threads) => new Pipeline(Bind($"dims: [96, 80], norm: lie, epochs: 2, path: {path}"))
            .Fit(large, new() { Threads = threads }).Predict(large).Probabilities;
        Close(Fit(1), Fit(2), tolerance);
    }

    [Fact]
    public void Weights_stay_on_their_manifolds()
    {
        using var network = (TunedSpdNet)Network("dims: [6, 4], norm: mean", Train);
        for (var step = 0; step < 2000; step++)
        {
            network.Step(Rows(20 + (step % 7)), rate: 0.05);
        }

        double[] frame = network.Parameters[0].Value.ToArray(), result = new double[16];
        Matrix.SymmetricProduct(frame, frame, result, 6, 4);
        Close(Matrix.Identity(4), result, 1e-12);
        Assert.True(Cholesky.TryFactor(network.Parameters[1].Value.ToArray(), 4, result));
    }

    [Theory]
    [InlineData("norm: lie", 1e-28)]
    [InlineData("norm: lie, metric: LEM", 1e-28)]
    [InlineData("norm: mean", 1e20)]
    public void A_normalisation_makes_the_units_irrelevant(string configuration, double scale)
    {
        double Loss(double units)
        {
            using var network = Network($"dims: [6, 5, 4], {configuration}", Draw(20, 6, scale: units));
            return Enumerable.Range(0, 3).Sum(_ => network.Step(Rows(20)));
        }

        Assert.Equal(Loss(1), Loss(scale), 1e-9);
    }

    [Theory]
    [InlineData("dims: [6, 5, 4]", 1e-12, "ReEig of stage 1, every eigenvalue of some matrices lies below reeig")]
    [InlineData("norm: none", 1e12, "a large offset")]
    [InlineData("norm: lie, metric: LCM", 1e-12, "around 2e-12, and LCM weighs")]
    [InlineData("norm: mean", 1e-12, "too short for the running mean")]
    [InlineData("metric: LEM, theta: 2", 1, "ignores metric, theta unless norm is lie")]
    [InlineData("norm: lie, metric: LEM, theta: 2", 1, "ignores theta with the metric LEM")]
    [InlineData("norm: lie, theta: 40, dims: [6, 6]", 1, "singular to working precision")]
    public void What_would_mislead_gets_a_warning_once(string configuration, double scale, string expected)
    {
        List<string> warnings = [];
        Bind($"epochs: 2, {configuration}").Fit(Draw(30, 6, scale: scale), new() { Warn = warnings.Add });
        Assert.Single(warnings, warning => warning.Contains(expected));
    }

    [Theory]
    [InlineData("tuned")]
    [InlineData("plain")]
    public void A_breakdown_names_its_epoch_place_and_cause(string path)
    {
        string Cause(string configuration, double scale) => Assert.Throws<ArithmeticException>(() =>
            Bind($"{configuration}, path: {path}").Fit(Draw(30, 6, scale: scale))).Message;
        Assert.Contains("in epoch 1: a matrix in LogEig is not positive definite", Cause("norm: none", -1));
        Assert.Contains("normalisation of stage 1 is not positive definite", Cause("norm: lie, metric: LCM", 0));
        Assert.Contains("too large for a double", Cause("norm: lie, theta: 3", 1e200));
        Assert.Contains("in epoch 2: a matrix in normalisation of stage 1 holds NaN", Cause("norm: lie, metric: LCM, lr: 1e308", 1));
    }

    [Theory]
    [InlineData("dims: [5, 3]", "starts with 5, but the matrices are 6 × 6")]
    [InlineData("dims: [6]", "1 to 16 more")]
    [InlineData("dims: [6, 8]", "must not grow")]
    [InlineData("dims: [4096, 8]", "at most 2048")]
    [InlineData("norm: lie, theta: 0", "must not be 0")]
    [InlineData("norm: lie, beta: -0.5", "alpha + n·beta > 0")]
    [InlineData("norm: mean, batch_size: 1", "at least 2")]
    [InlineData("metric: AIRM", "AIM")]
    public void Bad_parameters_are_refused_before_any_work(string parameters, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Bind(parameters).Check(Train.Shape, Train.Labels)).Message);

    [Fact]
    public void A_batch_too_large_for_memory_is_refused() =>
        Assert.Contains(
            "Lower batch_size or dims",
            Assert.Throws<InputException>(() => Bind("batch_size: 60").Check(DataShape.Matrices(2000), Train.Labels)).Message);

    [Fact]
    public void Cancelling_stops_training_at_once()
    {
        using var source = new CancellationTokenSource();
        var epochs = 0;
        Assert.Throws<OperationCanceledException>(() =>
            Bind("").Fit(Train, new() { Cancellation = source.Token, Report = _ => { epochs++; source.Cancel(); } }));
        Assert.Equal(1, epochs);
    }
}
