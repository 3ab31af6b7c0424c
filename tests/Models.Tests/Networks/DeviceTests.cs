using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Sleep;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.SelfCheck;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Pipelines;
using static SpdBench.Models.Tests.Networks.SpdNetVectors;
using static TorchSharp.torch;

namespace SpdBench.Models.Tests.Networks;

/// <summary>libtorch's lazy device stands in for a GPU: it computes on the CPU, but refuses to mix its tensors with the CPU's.</summary>
[Collection(UsesLibtorch.Name)]
public sealed class DeviceTests
{
    private const string Lazy = LazyDevice.Name;

    private const string Stager = """
        spdtransnet: {length: 3, width: 6, feature_tokens: 2, intra_layers: 1, intra_heads: 2, inter_layers: 1, inter_heads: 2, feed_forward: 8,
          head_width: 8, learning_rate: 0.01, max_passes: 1, rebalance: false, test_border: 0, batch_size: 4, validations_per_pass: 1,
          precision: double
        """;

    private static readonly Lazy<SampleSet> Nights = new(() =>
        Sleep.SpdTransNetTests.LastSeconds(
            GeneratedNights.Draw(new GeneratorOptions { Subjects = 3, Samples = 3 * 18, Channels = 2 }),
            2));

    private static readonly Dictionary<string, string> Networks = new(
    [
        .. NetworkSamples.OnSignals.Select(network => Named(network.Key, $"network: {{{network.Value}, epochs: 1, batch_size: 5}}")),
        .. SpdNetSamples.Norms.Select((norm, index) => Named(
            $"spdnet {norm}",
            "spdnet: "
            + $"{{dims: [6, 5, 4], reeig: 0.7, {norm}, epochs: 1, batch_size: 5, optimizer: {(index % 3 == 2 ? "" : "riemannian_")}adam}}")),
        Named(
            "regression",
            "network: {layers: [conv: {filters: 2}, covariance, logeig, linear], epochs: 1, batch_size: 5, micro_batch: 2}"),
        Named(
            "single",
            "network: {layers: [conv: {filters: 2}, batch_norm, covariance, logeig, linear], epochs: 1, batch_size: "
            + "5, precision: single}"),
        Named("cnn", "cnn: {epochs: 1, batch_size: 5, hidden: 8, filters: 3}"),
        Named("spdtransnet sp", Stager + ", micro_batch: 3}"),
        Named("spdtransnet classic", Stager + ", attention: classic}"),
    ]);

    public static TheoryData<string> NetworkNames => [.. Networks.Keys];

    /// <summary>Training is slow on the lazy device, where the networks below train every normalisation anyway.</summary>
    public static TheoryData<string, string> ReferenceCases =>
    [
        .. ReferenceCase.All.Select(reference => (reference.Name, "cpu")),
        .. from reference in ReferenceCase.All
           where !reference.Name.StartsWith("train_", StringComparison.Ordinal)
               || reference.Name.EndsWith("_none", StringComparison.Ordinal)
           select (reference.Name, Lazy),
    ];

    [Theory]
    [MemberData(nameof(ReferenceCases))]
    public void The_layers_of_a_network_give_the_reference_values(string name, string device)
    {
        var reference = ReferenceCase.All.Single(reference => reference.Name == name);
        Assert.InRange(reference.Error(device), 0, name.StartsWith("train_", StringComparison.Ordinal) ? 1e-7 : 1e-9);
    }

    [Fact]
    public void The_networks_here_use_every_layer() =>
        Assert.All(LayerCatalogue.All, layer => Assert.Contains(Networks.Values, network => Uses(network, layer.Name)));

    [Fact]
    public void A_misplaced_tensor_fails_and_each_kind_of_transfer_is_counted()
    {
        Assert.SkipUnless(TransferCounter.IsAvailable, "Transfers are counted on Linux x64.");
        using var scope = NewDisposeScope();
        var device = ComputeDevice.Open(new() { Device = Lazy });
        using var counter = new TransferCounter();
        var onDevice = (ones(3, float64, device.Torch) * 2).to(float32).to(float64);
        Assert.Equal(0, counter.Transfers);

        Action[] transfers =
        [
            () => device.Upload([1, 2, 3], float64, 3),
            () => tensor([1.0, 2], device: device.Torch),
            () => onDevice.cpu(),
            () => onDevice.sum().item<double>(),
            () => TorchSharp.TensorExtensionMethods.ToDouble(onDevice.sum()),
            () => onDevice.nonzero(),
            () => CustomGradient.Backward(
                CustomGradient.Attach(onDevice * 1, [onDevice.detach().requires_grad_()], [], Download).sum()),
        ];
        foreach (var transfer in transfers)
        {
            counter.Transfers = 0;
            transfer();
            Assert.Equal(1, counter.Transfers);
        }

        static Tensor[] Download(Tensor cotangent, IReadOnlyList<Tensor> saved) => [cotangent * ComputeDevice.Download(cotangent)[0]];
        Assert.ThrowsAny<Exception>(() => onDevice + ones(3, float64));
    }

    [Theory]
    [MemberData(nameof(NetworkNames))]
    public void A_network_matches_the_cpu_and_a_steady_step_makes_two_transfers_at_most(string name) =>
        AssertStaysOnDevice(name, memoryBytes: null);

    [Theory]
    [InlineData("windows")]
    [InlineData("spdtransnet classic")]
    public void Data_that_do_not_fit_on_the_device_are_sent_a_batch_at_a_time(string name) =>
        Assert.Contains(AssertStaysOnDevice(name, memoryBytes: 20_000), line => line.Contains("do not fit on the device"));

    [Fact]
    public void The_micro_batch_follows_the_memory_of_the_device()
    {
        var step = new Models.Sleep.SpdTransNet { IntraLayers = 1, InterLayers = 1 };
        var sizes = step.Sizes(new EpochLayout(7, 30, 8, 256).Shape, Nights.Value.Labels);
        int MicroBatch(double windows)
        {
            var bytes = (long)(windows * sizes.WindowActivations * sizeof(float));
            using var model = new Models.Sleep.StagingModel(step, sizes, new() { Device = Lazy, DeviceMemoryBytes = bytes });
            return model.MicroBatches.Size;
        }

        Assert.Equal([1, 4, 8, 32], new[] { 1, 11, 21, 1000 }.Select(windows => MicroBatch(windows)));
    }

    [Theory]
    [InlineData("norm: none", -1, "in epoch 1: a matrix in LogEig is not positive definite")]
    [InlineData("norm: lie, metric: LCM", 0, "in epoch 1: a matrix in normalisation of stage 1 is not positive definite")]
    public void A_breakdown_on_the_device_names_its_first_cause(string configuration, double scale, string expected)
    {
        var net = Bind($"{configuration}, batch_size: 5");
        var error = Assert.Throws<ArithmeticException>(() =>
            net.Fit(SpdNetSamples.Draw(10, 4, scale: scale), new() { Device = Lazy }));
        Assert.Contains(expected, error.Message);
    }

    [Fact]
    public void A_warning_on_the_device_reaches_the_user_once()
    {
        var warnings = new List<string>();
        Bind("dims: [4, 3, 2], epochs: 2, reeig: 1000").Fit(SpdNetSamples.Draw(10, 4), new() { Device = Lazy, Warn = warnings.Add });
        Assert.Single(warnings, warning => warning.Contains("ReEig of stage 1, every eigenvalue of some matrices lies below reeig"));
    }

    [Theory]
    [InlineData("spdnet norm: none", true)]
    [InlineData("windows", true)]
    [InlineData("shallow", false)]
    [InlineData("cnn", false)]
    public void Only_a_small_spd_network_leaves_a_gpu_that_nothing_demands(string name, bool leaves)
    {
        // There is no such GPU, so only a fit that leaves it can succeed.
        var demanded = new FitContext { Device = "cuda:99" };
        Assert.Throws<PlatformNotSupportedException>(() => Fit(name, demanded));

        var left = false;
        var error = Record.Exception(() => Fit(name, demanded with { LeaveDevice = () => left = true }));
        Assert.Equal((leaves, leaves), (left, error is null));
    }

    [Fact]
    public void A_large_spd_network_stays_on_the_gpu()
    {
        var workload = Bind("dims: [400, 200, 100, 50]").WorkloadOn(DataShape.Matrices(400), new SampleLabels(1000));
        Assert.Equal("cuda:0", workload.Place(new() { Device = "cuda:0", LeaveDevice = () => { } }).Device);
    }

    private static KeyValuePair<string, string> Named(string name, string step) => new(name, step);

    private static bool Uses(string network, string layer) => System.Text.RegularExpressions.Regex.IsMatch(network, $@"[\[ ]{layer}[:,\]]");

    private static List<string> AssertStaysOnDevice(string name, long? memoryBytes)
    {
        Assert.SkipUnless(TransferCounter.IsAvailable, "Transfers are counted on Linux x64.");
        var expected = Fit(name, new());
        var log = new List<string>();
        using var counter = new TransferCounter();
        var steps = new AfterEachStep(counter);
        var actual = Fit(name, new() { Device = Lazy, DeviceMemoryBytes = memoryBytes, Checkpoints = steps, Log = log.Add });

        Close(expected, actual, name is "cnn" or "single" ? 1e-5 : 1e-9);
        Assert.InRange(steps.Counts.Count, 3, 4);
        Assert.All(steps.Counts.Skip(1), transfers => Assert.InRange(transfers, 1, 2));
        return log;
    }

    private static double[] Fit(string name, FitContext context)
    {
        var samples = name.Split(' ')[0] switch
        {
            "spdnet" => SpdNetSamples.Draw(20, 6),
            "spdtransnet" => Nights.Value,
            "regression" => NetworkSamples.Trials().WithTargets([.. Enumerable.Range(0, 20).Select(row => 40.0 + row)]),
            _ => NetworkSamples.Trials(),
        };
        SampleSet Part(int night) =>
            samples.Shape.Kind == DataKind.SleepEpochs ? samples.Select([.. Enumerable.Range(18 * night, 18)]) : samples;
        var predictions = PipelineSpec.Parse($"[{Networks[name]}]")
            .Build()
            .Fit(Part(0), context with { Validation = Part(1) })
            .Predict(Part(2));
        return predictions.Probabilities ?? predictions.Values;
    }

    /// <summary>The trainer asks after each step but the last whether a checkpoint is due.</summary>
    private sealed class AfterEachStep(TransferCounter counter) : ICheckpoints
    {
        public List<int> Counts { get; } = [];

        public bool IsDue
        {
            get
            {
                Counts.Add(counter.Transfers);
                counter.Transfers = 0;
                return false;
            }
        }

        public Stream OpenLatest() => null;

        public void Save(Action<Stream> write) => throw new NotSupportedException();
    }
}
