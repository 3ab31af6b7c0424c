using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Sleep;

/// <summary>The source <c>synthetic/nights</c>: one night for each subject, made into samples as a recorded one is.</summary>
internal static class GeneratedNights
{
    private const int SamplingRate = 100;
    private const int UsualEpochs = 240;

    public static SampleSet Draw(GeneratorOptions options)
    {
        var nights = options.Subjects ?? 12;
        var signals = options.Channels ?? 4;
        var sleep = new SleepOptions();
        var epochs = options.Samples / nights ?? UsualEpochs;
        var layout = sleep.Layout(signals, SamplingRate);
        Check(
            options,
            nights,
            epochs,
            (long)nights * epochs * layout.Segments * Math.Max(signals * SamplingRate, layout.Bands * layout.TriangleSize));

        var generator = new NightGenerator((uint)options.Seed, signals, SamplingRate, options.Separation);
        var buffer = new SampleBuffer();
        var stages = new List<string>();
        for (var subject = 0; subject < nights; subject++)
        {
            var night = generator.Draw(subject, epochs);
            stages.AddRange(night.Epochs.Select(epoch => epoch.Stage));
            foreach (var sample in new EpochCovariances(night, sleep).Samples())
            {
                buffer.Add(sample);
            }
        }

        string[] Column(Func<int, string> ofNight) => [.. Enumerable.Range(0, stages.Count).Select(row => ofNight(row / epochs))];
        string[] classes = [.. NightGenerator.Stages];
        return new SampleSet(layout.Shape, buffer, new SampleLabels(stages.Count)
        {
            Classes = classes,
            Labels = [.. stages.Select(stage => Array.IndexOf(classes, stage))],
            Subjects = Column(night => $"{night + 1}"),
            Recordings = Column(night => $"night {night + 1}"),
            Splits = Column(night => 4 * (night + 1) > 3 * nights ? "test" : "train"),
        });
    }

    private static void Check(GeneratorOptions options, int nights, int epochs, long values)
    {
        var problem =
            options is not { Classes: null, Times: null }
                ? "generated nights have five stages and 30 s epochs, and so take no 'classes' or 'times'."
            : options.Samples % nights > 0 || epochs == 0
                ? $"{options.Samples} samples cannot be shared evenly among {nights} nights. Ask for a multiple of {nights}."
            : values > DataLimits.MaxGeneratedValues
                ? $"the generator would draw {values:N0} values, and the limit is {DataLimits.MaxGeneratedValues:N0}. Ask for fewer samples or channels."
            : null;
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }
}
