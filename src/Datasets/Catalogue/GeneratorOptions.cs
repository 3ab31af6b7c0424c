using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Catalogue;

/// <summary>The keys under <c>generator</c>. One that is left out takes the source's own default.</summary>
public sealed class GeneratorOptions
{
    [Parameter("The seed of the data, which is apart from the seeds of the runs.", Min = 0, Max = uint.MaxValue)]
    public long Seed { get; init; }

    [Parameter("The number of samples.", Min = 4, Max = 100_000)]
    public int? Samples { get; init; }

    [Parameter("The number of classes.", Min = 2, Max = 1000)]
    public int? Classes { get; init; }

    [Parameter("The rows of a matrix or a signal.", Min = 1, Max = 400)]
    public int? Channels { get; init; }

    [Parameter("The values in each channel of a signal.", Min = 8, Max = 100_000)]
    public int? Times { get; init; }

    [Parameter("The number of subjects, each of whom has a mixing of their own and two sessions.", Min = 1, Max = 1000)]
    public int? Subjects { get; init; }

    [Parameter(
        "How far apart the classes lie: 0 leaves nothing to learn, and 1 is neither easy nor hopeless.", Min = 0, Max = 10)]
    public double Separation { get; init; } = 1;

    /// <summary>Balanced classes in every subject and session; the last quarter of each subject is marked <c>test</c>.</summary>
    internal SampleLabels Layout(DataShape shape, int samples, int classes)
    {
        samples = Samples ?? samples;
        classes = Classes ?? classes;
        var subjects = Subjects ?? 1;
        var values = (long)(samples + classes + subjects) * shape.Dims[0] * shape.Dims.Max();
        if (values > DataLimits.MaxGeneratedValues)
        {
            throw new InputException(
                $"the generator would draw {values:N0} values, and the limit is {DataLimits.MaxGeneratedValues:N0}. Ask for fewer or smaller samples.");
        }

        if (samples < classes * subjects)
        {
            throw new InputException(
                $"{samples} samples cannot give each of {subjects} subjects all {classes} classes. Ask for more samples.");
        }

        T[] Column<T>(Func<int, T> of) => [.. Enumerable.Range(0, samples).Select(of)];
        int Share(int row, int parts) => (int)((long)row * subjects * parts / samples);
        return new SampleLabels(samples)
        {
            Classes = [.. Enumerable.Range(0, classes).Select(label => LabelText.Of(label))],
            Labels = Column(row => row % classes),
            Subjects = Column(row => LabelText.Of(Share(row, 1) + 1)),
            Sessions = Column(row => LabelText.Of((Share(row, 2) % 2) + 1)),
            Splits = Column(row => Share(row, 4) % 4 == 3 ? "test" : "train"),
        };
    }
}
