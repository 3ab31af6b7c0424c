using SpdBench.Datasets.Leaks;
using SpdBench.Datasets.Samples;
using SpdBench.Sweeps.Profiles;

namespace SpdBench.Planning.Profiles;

/// <summary>Looks at a data set in a time that does not grow with its size.</summary>
internal static class Profiler
{
    private const int MaxSamples = 1500;
    private const int MinSamples = 60;
    private const int MaxValues = 16_000_000;
    private const int MaxFeatures = 8192;

    public static DatasetProfile Of(SampleSet samples, RelatedSamples related, CancellationToken cancellation)
    {
        var reader = new SampleReader(samples);
        var choice =
            new SampleChoice(samples.Labels, Math.Clamp(MaxValues / Cost(samples, reader), MinSamples, MaxSamples));
        var profile = new DatasetProfile
        {
            Basis = choice.Rows.Length == samples.Count
                ? $"all {samples.Count:N0} samples"
                : $"{choice.Rows.Length:N0} of the {samples.Count:N0} samples",
            Groups = choice.Groups,
            Subjects = choice.Subjects,
            Counts = LabelFindings.Counts(choice),
            Findings = [.. LabelFindings.Of(samples.Labels, choice, related)],
            Omissions = [.. Omissions(samples.Shape, reader, choice)],
        };
        if (samples.Shape.Kind == DataKind.Vectors)
        {
            var features = Math.Min(samples.Shape.Size, MaxFeatures);
            var vectors = Array.ConvertAll(choice.Rows, row => samples[row][..features].ToArray());
            return profile with { Map = PrincipalMap.OfFeatures(vectors, choice, cancellation) };
        }

        var matrices = Array.ConvertAll(choice.Rows, row =>
        {
            cancellation.ThrowIfCancellationRequested();
            return reader.Covariance(row);
        });
        var power = new ChannelPower(matrices, reader.Names, choice, reader.HasSignals);
        var logs = new LogMatrices(matrices, power.Usual, cancellation);
        var signals = reader.HasSignals ? new SignalCurves(reader, samples.Shape, choice, cancellation) : null;
        return profile with
        {
            Channels = reader.Names,
            Findings = [.. power.Findings(), .. profile.Findings],
            Power = power.Grid(),
            OverallMean = logs.OverallMean,
            Means = [.. logs.MeansOf(choice)],
            Responses = signals?.Responses(),
            Spectra = signals?.Spectra(),
            Map = PrincipalMap.Of(logs.Vectors(), choice, "the matrices' logarithms", cancellation),
        };
    }

    /// <summary>The values of one sample that are read or kept. A logarithm counts as three matrices.</summary>
    private static int Cost(SampleSet samples, SampleReader reader)
    {
        var read = reader.HasSignals ? reader.Channels * Math.Min(samples.Shape.Dims[1], SampleReader.MaxTimes)
            : samples.Shape.Kind == DataKind.Vectors ? Math.Min(samples.Shape.Size, MaxFeatures)
            : samples.Shape.Size;
        return Math.Max(read, 3 * reader.Channels * reader.Channels);
    }

    private static IEnumerable<string> Omissions(DataShape shape, SampleReader reader, SampleChoice choice)
    {
        if (reader.AllChannels > reader.Channels)
        {
            yield return $"Only the first {reader.Channels} of the {reader.AllChannels} channels were read.";
        }

        if (reader.HasSignals && shape.Dims[1] > SampleReader.MaxTimes)
        {
            yield return $"Only the first {SampleReader.MaxTimes:N0} time points of each sample were read.";
        }

        if (shape.Kind == DataKind.Vectors && shape.Size > MaxFeatures)
        {
            yield return $"Only the first {MaxFeatures:N0} features were read.";
        }

        var seen = choice.Rows.DistinctBy(row => choice.SubjectOf[row]).Count();
        if (seen < choice.Subjects.Count)
        {
            yield return $"Only {seen:N0} of the {choice.Subjects.Count:N0} subjects were read.";
        }
    }
}
