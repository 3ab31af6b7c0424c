using SpdBench.Datasets.Samples;

namespace SpdBench.Models.External;

/// <summary>Writes samples for a program: <c>X</c>, and each column that is known.</summary>
internal static class SampleArchive
{
    public static void Write(string path, SampleSet samples)
    {
        using var archive = new NumpyWriter(path);
        var labels = samples.Labels;
        archive.Add("X", [samples.Count, .. samples.Shape.Dims], index => samples[index]);
        AddKnown("y", labels.Labels, archive.Add);
        AddKnown("y", labels.Targets, archive.Add);
        AddKnown("sample_weight", labels.Weights, archive.Add);
        AddKnown("subject", labels.Subjects, archive.Add);
        AddKnown("session", labels.Sessions, archive.Add);
        AddKnown("recording", Numbered(labels.Recordings), archive.Add);
    }

    private static void AddKnown<T>(string name, T[]? column, Action<string, T[]> add)
    {
        if (column is not null)
        {
            add(name, column);
        }
    }

    // A recording is named after its file, and with one file or folder a class that name gives the label away.
    private static int[]? Numbered(string[]? names)
    {
        var numbers = new Dictionary<string, int>();
        return names?.Select(name => numbers.TryAdd(name, numbers.Count) ? numbers.Count - 1 : numbers[name]).ToArray();
    }
}
