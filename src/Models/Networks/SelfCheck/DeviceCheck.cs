using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Sleep;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Signals;
using SpdBench.Models.Sleep;

namespace SpdBench.Models.Networks.SelfCheck;

internal sealed record DeviceFinding(string Check, bool Passed, string Detail);

/// <summary>Shows whether networks give the right numbers on a device, and how fast.</summary>
internal static class DeviceCheck
{
    private const string SignalNetwork = """
        [network: {epochs: 2, batch_size: 8, layers: [
          temporal_conv: {filters: 2, kernel: 5}, batch_norm, conv: {filters: 4}, elu, dropout: {rate: 0.2}, pool: {size: 2},
          covariance, shrinkage, bimap: {size: 3}, spd_norm, logeig, triangle, linear]}]
        """;

    private const string SmallStager = """
        [spdtransnet: {length: 3, width: 6, feature_tokens: 2, intra_layers: 1, intra_heads: 2, inter_layers: 1, inter_heads: 2,
          feed_forward: 8, head_width: 8, max_passes: 2, rebalance: false, test_border: 0, learning_rate: 0.01, precision: double}]
        """;

    /// <summary>A check that throws is reported, and the others still run.</summary>
    /// <exception cref="PlatformNotSupportedException">There is no such device.</exception>
    public static IEnumerable<DeviceFinding> Run(string device)
    {
        ComputeDevice.Open(new FitContext { Device = device });
        (string Name, Func<string, (bool, string)> Run)[] checks =
        [
            ("reference values", ReferenceValues),
            ("network", device => Agreement(SignalNetwork, Signals(), Signals(), device, 1e-8)),
            ("cnn", device => Agreement("[cnn: {epochs: 2, hidden: 16}]", Signals(), Signals(), device, 1e-3)),
            ("spdtransnet", device => Agreement(SmallStager, Night(0, 8), Night(1, 8), device, 1e-8)),
            ("spdnet's speed", SpdNetStep),
            ("spdtransnet's speed", StagerStep),
        ];
        return checks.Select(check => Attempt(check.Name, () => check.Run(device)));
    }

    private static DeviceFinding Attempt(string name, Func<(bool, string)> check)
    {
        try
        {
            var (passed, detail) = check();
            return new(name, passed, detail);
        }
        catch (Exception error)
        {
            return new(name, false, $"{error.GetType().Name}: {error.Message.Split('\n')[0]}");
        }
    }

    private static (bool, string) ReferenceValues(string device)
    {
        var errors = ReferenceCase.All.Select(reference =>
            (reference.Name, reference.Tolerance, Error: reference.Error(device))).ToList();
        var failed = errors.FindAll(result => !(result.Error <= result.Tolerance));
        return failed is [var first, ..]
            ? (
                false,
                $"{failed.Count} of {errors.Count} cases differ; {first.Name} by {first.Error:0e0}. Do not use this device.")
            : (true, $"all {errors.Count} cases of SPD layers and optimisers agree, to {errors.Max(result => result.Error):0e0}");
    }

    private static (bool, string) Agreement(string pipeline, SampleSet train, SampleSet test, string device, double tolerance)
    {
        double[] On(string name) =>
            PipelineSpec.Parse(pipeline).Build().Fit(train, new() { Device = name }).Predict(test).Probabilities!;
        var difference = ReferenceCase.Difference(On("cpu"), On(device));
        var detail = $"after a short training, probabilities differ from the CPU's by {difference:g1}";
        return difference <= tolerance ? (true, detail) : (false, $"{detail}. Do not use this device.");
    }

    private static (bool, string) SpdNetStep(string device)
    {
        var matrices = new Covariances().Transform(
            SignalGenerators.EvokedResponses(new() { Samples = 30, Channels = 63, Times = 128 }));
        double Milliseconds(string name) => 1e3 * StepSeconds(new SpdNet { Dims = [63, 33], Epochs = 3 }, matrices, name);
        return (
            true,
            $"a step on 30 matrices of 63 × 63 takes {Milliseconds(device):0.0} ms, and {Milliseconds("cpu"):0.0} "
            + "ms on one core");
    }

    /// <summary>The published model where there is a GPU. A CPU would need minutes for it.</summary>
    private static (bool, string) StagerStep(string device)
    {
        var isGpu = device != LazyDevice.Name && !ComputeDevice.IsCpu(device);
        var (windows, length) = isGpu ? (32, 21) : (1, 1);
        var stager = new SpdTransNet { Length = length, MaxPasses = 2, Rebalance = false };
        var seconds = StepSeconds(stager, Night(0, windows + length - 1), device);
        return (true, $"a step with batch_size {windows} and length {length} takes {seconds:0.00} s");
    }

    /// <summary>The last of some epochs of one batch each.</summary>
    private static double StepSeconds(Estimator step, SampleSet batch, string device)
    {
        var seconds = 0.0;
        step.Fit(batch, new() { Device = device, Report = point => seconds = point.Seconds });
        return seconds;
    }

    private static SampleSet Signals() =>
        SignalGenerators.EvokedResponses(new GeneratorOptions { Samples = 16, Channels = 4, Times = 32 });

    /// <summary>The first epochs of a generated night.</summary>
    private static SampleSet Night(int number, int epochs)
    {
        const int Drawn = 60;
        var nights = GeneratedNights.Draw(new GeneratorOptions { Subjects = 2, Samples = 2 * Drawn, Channels = 2 });
        return nights.Select([.. Enumerable.Range(number * Drawn, epochs)]);
    }
}
