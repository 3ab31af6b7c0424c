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

        // With one file a class, a sample's recording is its label. A night holds every stage, and a stager needs its bounds.
        AddKnown("recording", samples.Shape.Kind == DataKind.SleepEpochs ? labels.Recordings : null, archive.Add);
    }

    private static void AddKnown<T>(string name, T[]? column, Action<string, T[]> add)
    {
        if (column is not null)
        {
            add(name, column);
        }
    }
}
