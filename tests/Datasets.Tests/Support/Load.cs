using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Stored;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Tests.Support;

/// <summary>Loads data as a sweep's entry would.</summary>
internal static class Load
{
    public static DatasetSpec Spec(string keys) => ParameterSet.Bind<DatasetSpec>(Yaml.Parse($"{{{keys}}}"), "the data set");

    public static Dataset From(string folder, string keys) => DatasetLoader.LoadAsync(Spec(keys), new LoadContext { BaseFolder = folder }).GetAwaiter().GetResult();

    public static Dataset Data(this TempFolder folder, string keys) => From(folder.Path, keys);

    public static SampleSet Samples(this TempFolder folder, string keys) => folder.Data(keys).Samples;

    public static string Error(this TempFolder folder, string keys) => Assert.Throws<InputException>(() => folder.Data(keys)).Message;

    public static string Put(this TempFolder folder, string relative, byte[] content)
    {
        var path = folder.File(relative);

        // Some file systems flush to disk when a file is overwritten, which makes the mutation tests crawl.
        File.Delete(path);
        File.WriteAllBytes(path, content);
        return path;
    }

    public static string[] LabelNames(this SampleSet samples) => [.. samples.Labels.Labels.Select(label => samples.Labels.Classes[label])];

    /// <summary>Such as <c>left 10, right 10</c>.</summary>
    public static string Counts(this SampleSet samples) =>
        string.Join(
            ", ", samples.LabelNames().CountBy(name => name).OrderBy(count => count.Key, StringComparer.Ordinal)
                .Select(count => $"{count.Key} {count.Value}"));

    /// <summary>Each sample's first value, by which the tests' samples are known.</summary>
    public static double[] Firsts(this SampleSet samples) =>
        [.. Enumerable.Range(0, samples.Count).Select(row => Math.Round(samples[row][0], 6))];

    public static string Line(this Dataset dataset, string topic) => dataset.Description.Single(line => line.Key == topic).Value;

    public static void Warns(this Dataset dataset, string text) => Assert.Contains(text, string.Join('\n', dataset.Warnings));

    public static byte[] Stored(this Dataset dataset)
    {
        var bytes = new MemoryStream();
        DatasetFile.Write(bytes, dataset);
        return bytes.ToArray();
    }

    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
