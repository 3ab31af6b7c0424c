using System.Text.Json;
using System.Text.Json.Nodes;
using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Splits;
using SpdBench.Datasets.Stored;
using SpdBench.Datasets.Tests.Support;
using SpdBench.Geometry;

namespace SpdBench.Datasets.Tests.Recordings;

public class RealFileTests
{
    [Fact]
    public void Every_format_reads_as_MNE_reads_it()
    {
        var cases = JsonNode.Parse(File.ReadAllText(Repository.Shared("vectors/formats.json"))).AsObject();
        Assert.NotEmpty(cases);
        Assert.All(cases, entry =>
        {
            var (path, expected) = (Repository.Shared($"data/{entry.Key}"), entry.Value);
            if (expected["variable"] is { } name)
            {
                var matrix = (NumericArray)MatFile.Read(path)[(string)name];
                Assert.Equal(expected["shape"].Deserialize<int[]>(), matrix.Shape);
                Assert.Equal((double)expected["trace"], Matrix.Trace(matrix.Real, matrix.Shape[0]), 1e-14);
                return;
            }

            var recording = RecordingFile.Open(path);
            CheckEvents(expected, recording);
            if (expected["shape"] is not null)
            {
                CheckSignals(expected, recording);
            }
        });
    }

    [Fact]
    public void FPHA_loses_its_zero_matrix_and_has_three_copies_across_the_split()
    {
        using var folder = new TempFolder();
        var dataset = Load.From(Repository.Shared("data/fpha"), "files: '{split}/{label}/*.mat', on_invalid: drop");
        var info = DatasetFile.ReadInfo(folder.Put("fpha", dataset.Stored()));
        var folds = new Protocol { Kind = ProtocolKind.Given }.Split(info.Labels, 0);
        Assert.Equal((600, 574, 45, 6), (folds[0].Train.Length, folds[0].Test.Length, info.Labels.Classes.Count, info.Copies.Count));
        Assert.Contains("907.mat: the matrix is all zeros", Assert.Single(dataset.Warnings));
        Assert.StartsWith("3 test samples", info.LeakWarning(folds));
    }

    [Theory]
    [InlineData("kalunga2016", "files: 'subject{subject}/*_raw.fif', events: {1: rest, 2: 13Hz, 3: 21Hz, 4: 17Hz}, filter: [[12.5, 13.5], [16.5, 17.5], [20.5, 21.5]], window: [2, 4]", 896, 24, 513)]
    [InlineData("eegmmidb", "files: [S001/S001R04.edf, S001/S001R08.edf, S001/S001R12.edf], events: {T1: left, T2: right}, filter: [8, 32], window: [0, 3]", 45, 64, 481)]
    [InlineData("muse-p300", "files: '*.csv', sampling_rate: 256, channels: [TP9, AF7, AF8, TP10], event_channel: Marker, events: {1: a, 2: b}, filter: [1, 30], window: [0, 0.75]", 1161, 4, 193)]
    [InlineData("pixar-age", "files: connectomes.npz, task: regression", 155, 64, 64)]
    public void Real_data_give_the_samples_that_the_peers_count(string folder, string keys, int count, int rows, int columns)
    {
        var samples = Load.From(Repository.Shared($"data/{folder}"), keys).Samples;
        Assert.Equal([count, rows, columns], [samples.Count, .. samples.Shape.Dims]);
    }

    private static void CheckEvents(JsonNode expected, Recording recording)
    {
        if (recording.Epochs is { } epochs)
        {
            Assert.Equal((double)expected["tmin"], epochs.StartTime, 1e-9);
            Assert.All(epochs.Events, names => Assert.Contains(names[0], expected["event_ids"].AsObject().Select(id => id.Key)));
            return;
        }

        Assert.Equal((int)expected["annotations"], recording.Annotations.Count);
        foreach (var (note, actual) in expected["first_annotations"].AsArray().Zip(recording.Annotations))
        {
            Load.Close([(double)note[0], (double)note[1]], [actual.Onset, actual.Duration], 1e-6);
            Assert.Equal((string)note[2], actual.Text);
        }
    }

    private static void CheckSignals(JsonNode expected, Recording recording)
    {
        var signals = recording.Read([.. Enumerable.Range(0, recording.Channels.Count)]);
        var length = signals.Max(signal => signal.Length);
        int[] shape = recording.Epochs is { Events.Count: var count } ? [count, signals.Length, length / count] : [signals.Length, length];
        Assert.Equal(expected["shape"].Deserialize<int[]>(), shape);
        Assert.Equal((double)expected["sampling_rate"], recording.Channels.Max(channel => channel.SamplingRate), 1e-9);
        Assert.Equal(expected["first_channels"].Deserialize<string[]>(), recording.Names.Take(3));

        // A channel slower than the others is kept at its own rate, where MNE resamples it.
        if (signals[0].Length == length)
        {
            var (first, deviation) = (signals[0][..shape[^1]], (double)expected["first_channel_std_uv"]);
            var mean = first.Average();
            Load.Close(expected["first_channel_first_samples_uv"].Deserialize<double[]>(), first[..4], 1e-7 * deviation);
            Assert.Equal(deviation, Math.Sqrt(first.Average(value => (value - mean) * (value - mean))), 1e-7 * deviation);
        }
    }
}
