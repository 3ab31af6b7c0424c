using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Sleep;
using SpdBench.Models.Networks.Dense;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Sleep;
using TorchSharp;

namespace SpdBench.Benchmarks.Sleep;

/// <summary>The published L = 21 model, which is the step's default, on one thread.</summary>
internal static class NetworkBenchmark
{
    // With ten epochs of context at each end, this is one batch of 32 windows.
    private const int Epochs = 52;

    public static void Train(int steps)
    {
        var (night, usage) = (Night(), new Usage());
        new SpdTransNet { MaxPasses = steps, Rebalance = false }.Fit(night, new FitContext
        {
            Seed = 42,
            Log = Console.WriteLine,
            Report = point =>
            {
                Console.WriteLine($"step {point.Epoch}: loss {point.Values["train_loss"]:F4}, {point.Seconds:F1} s ({usage.ProcessorSeconds:F1} s of processor time), peak {Usage.PeakMegabytes:F0} MB");
                usage = new Usage();
            },
        });
    }

    public static void Evaluate()
    {
        var (night, step, context) = (Night(), new SpdTransNet(), new FitContext());
        using var nights = new NightSet(night, step.Tokens, context);
        using var model = new StagingModel(step, step.Sizes(night.Shape, night.Labels), context);
        using var frozen = torch.no_grad();
        var targets = nights.Targets(step.Length / 2, "test");

        var usage = new Usage();
        var once = model.Evaluate(nights, targets);
        var (onceSeconds, windows) = (usage.ProcessorSeconds, new LogProbabilities(night.Labels.Classes.Count));
        model.InChunks(targets.Length, 1, (start, count) => windows.Add(model.Network.Apply(model.Windows(nights, targets[start..(start + count)]), Dropout.Off)));
        var difference = once.Rows.Zip(windows.Rows).SelectMany(pair => pair.First.Zip(pair.Second, (a, b) => Math.Abs(a - b))).Max();
        Console.WriteLine(
            $"{targets.Length} windows: {model.EncodedEpochs} epochs encoded in place of {targets.Length * step.Length}, {onceSeconds:F2} s against {usage.ProcessorSeconds - onceSeconds:F2} s; log-probabilities differ by {difference:G2}");
    }

    private static SampleSet Night()
    {
        var night = new NightGenerator(0, signals: 8, samplingRate: 256).Draw(0, Epochs);
        var covariances = new EpochCovariances(night, new SleepOptions());
        string[] classes = [.. NightGenerator.Stages];
        return new(covariances.Layout.Shape, [.. covariances.Samples().SelectMany(sample => sample)], new SampleLabels(Epochs)
        {
            Classes = classes,
            Labels = [.. night.Epochs.Select(epoch => Array.IndexOf(classes, epoch.Stage))],
            Recordings = [.. night.Epochs.Select(_ => "night")],
        });
    }
}
