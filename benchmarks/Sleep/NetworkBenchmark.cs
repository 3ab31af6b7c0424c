using System.Globalization;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Sleep;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Sleep;
using TorchSharp;

namespace SpdBench.Benchmarks.Sleep;

/// <summary>The published L = 21 model, which is the step's default, on one thread.</summary>
internal static class NetworkBenchmark
{
    private const int Batch = 32;

    public static void Train(int steps)
    {
        var night = Night(Batch);
        var usage = new Usage();
        new SpdTransNet { MaxPasses = steps, Rebalance = false }.Fit(night, new FitContext
        {
            Seed = 42,
            Log = Console.WriteLine,
            Report = point =>
            {
                Console.WriteLine(
                    $"step {point.Epoch}: loss {point.Values["train_loss"]:F4}, {point.Seconds:F1} s "
                    + $"({usage.ProcessorSeconds:F1} s of processor time), peak {Usage.PeakMegabytes:F0} MB");
                usage = new Usage();
            },
        });
    }

    /// <summary>The second step on one batch, ours and that of the authors' layers in the Python that PYTHON names.</summary>
    public static void Compare(int windows)
    {
        var usage = new Usage();
        var ours = 0.0;
        new SpdTransNet { MaxPasses = 2, Rebalance = false, BatchSize = windows }.Fit(Night(windows), new FitContext
        {
            Report = _ =>
            {
                ours = usage.ProcessorSeconds;
                usage = new Usage();
            },
        });
        Console.WriteLine($"A step with batch_size {windows} takes {ours:F1} s of processor time.");

        var script = Path.Combine(AppContext.BaseDirectory, "peer_step.py");
        var python = Environment.GetEnvironmentVariable("PYTHON") ?? "python3";
        Console.WriteLine(Networks.Child.Output(python, [script, $"{windows}"], ("OPENBLAS_NUM_THREADS", "1")) is { } text
            && double.Parse(text, CultureInfo.InvariantCulture) is var theirs
            ? $"The authors' code takes {theirs:F1} s, which is {theirs / ours:F2} times as long."
            : "The authors' code did not run. Set PYTHON, and put their repository on PYTHONPATH.");
    }

    public static void Evaluate()
    {
        var night = Night(Batch);
        var step = new SpdTransNet();
        using var nights = new NightSet(night, step.Tokens, new FitContext());
        using var model = new StagingModel(step, step.Sizes(night.Shape, night.Labels), new FitContext());
        using var frozen = torch.no_grad();
        var targets = nights.Targets(step.Length / 2, "test");

        var usage = new Usage();
        var once = model.Evaluate(nights, targets).Scores.Values;
        var onceSeconds = usage.ProcessorSeconds;
        using var each = model.MicroBatches.Join(targets.Length, 1, (index, _) =>
            model.Network.Apply(model.Windows(nights, [targets[index]]), Dropout.Off));
        var difference = once.Zip(ComputeDevice.Download(each), (a, b) => Math.Abs(a - b)).Max();
        Console.WriteLine(
            $"{targets.Length} windows: {model.EncodedEpochs} epochs encoded in place of {targets.Length * step.Length}, "
            + $"{onceSeconds:F2} s against {usage.ProcessorSeconds - onceSeconds:F2} s; logits differ by {difference:G2}");
    }

    /// <summary>A night that holds so many windows, with ten epochs of context at each end.</summary>
    private static SampleSet Night(int windows)
    {
        var epochs = windows + 20;
        var night = new NightGenerator(0, signals: 8, samplingRate: 256).Draw(0, epochs);
        var covariances = new EpochCovariances(night, new SleepOptions());
        string[] classes = [.. NightGenerator.Stages];
        return new(covariances.Layout.Shape, [.. covariances.Samples().SelectMany(sample => sample)], new SampleLabels(epochs)
        {
            Classes = classes,
            Labels = [.. night.Epochs.Select(epoch => Array.IndexOf(classes, epoch.Stage))],
            Recordings = [.. night.Epochs.Select(_ => "night")],
        });
    }
}
