using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Datasets.Validation;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Saving;

/// <summary>Makes new samples like those that a model was trained on, or says how they differ.</summary>
internal sealed class SampleMatch(ModelHeader model, Action<string> warn)
{
    private const int MaxMeasured = 200;

    private readonly DataShape _trained = model.Shape;

    /// <summary>The median size of the samples' values; null where there is no such measure.</summary>
    public static double? AmplitudeOf(SampleSet samples)
    {
        var stride = Math.Max(1, samples.Count / MaxMeasured);
        var amplitudes = Enumerable.Range(0, samples.Count / stride)
            .Select(index => UnitCheck.OfSample(samples[index * stride].ToArray(), samples.Shape))
            .OfType<double>()
            .Where(amplitude => amplitude is > 0 and < double.PositiveInfinity)
            .Order()
            .ToList();
        return amplitudes.Count == 0 ? null : amplitudes[amplitudes.Count / 2];
    }

    /// <summary>The samples in the model's order of channels, and with its rate and names where they have none.</summary>
    /// <param name="startIsKnown">Whether a start at 0 s is a fact, and not just the default.</param>
    public SampleSet Apply(SampleSet samples, bool startIsKnown)
    {
        var shape = samples.Shape;
        var anyLength = _trained.Kind == DataKind.UnequalSignals;
        if (shape.Kind != _trained.Kind && !(anyLength && shape.Kind == DataKind.Signals))
        {
            throw Unlike(shape);
        }

        CheckTimes(shape, startIsKnown);
        var order = OrderOf(shape);
        if (anyLength ? shape.Dims[0] != _trained.Dims[0] : !shape.Dims.SequenceEqual(_trained.Dims))
        {
            throw Unlike(shape);
        }

        CheckMatrices(samples);
        WarnOfUnits(samples);
        var values = order is null
            ? samples.ToArray()
            : [.. samples.Labels.AllRows().SelectMany(row => Alignment.Pick(samples[row].ToArray(), shape, order))];
        return samples.WithValues(_trained with { Kind = shape.Kind, Dims = shape.Dims }, values);
    }

    private static IReadOnlyList<string>? NamesOf(DataShape shape) =>
        shape.Channels is { } names && !names.SequenceEqual(ChannelNames.Numbered(names.Count)) ? names : null;

    private static string Describe(DataShape shape) =>
        $"{PipelineCheck.Describe(shape.Kind)} of {string.Join(" × ", shape.Dims)}";

    private static void CheckMatrices(SampleSet samples)
    {
        for (var row = 0; samples.Shape.Kind == DataKind.Matrices && row < samples.Count; row++)
        {
            if (MatrixCheck.Problem(samples[row], samples.Shape.Dims[0], samples.Shape.Channels) is { } problem)
            {
                throw new InputException($"matrix {row + 1} of {samples.Count} {problem}.");
            }
        }
    }

    private InputException Unlike(DataShape shape) =>
        new($"the model takes {Describe(_trained)}, and these are {Describe(shape)}.");

    private void CheckTimes(DataShape shape, bool startIsKnown)
    {
        if (_trained.SamplingRate is not { } expected || shape.SamplingRate is not { } rate)
        {
            return;
        }

        if (Math.Abs(rate - expected) > 1e-6 * expected)
        {
            throw new InputException(
                $"the model takes signals at {expected:G7} Hz, and these are at {rate:G7} Hz. "
                + $"The option 'resample: {expected:G7}' changes that.");
        }

        if ((startIsKnown || shape.StartTime != 0) && Math.Abs(shape.StartTime - _trained.StartTime) * rate > 0.5)
        {
            throw new InputException(
                $"the model takes epochs that start at {_trained.StartTime:G6} s, "
                + $"and these start at {shape.StartTime:G6} s.");
        }
    }

    /// <summary>Where each of the model's channels is; null if they are in its order, or either side has no names.</summary>
    private int[]? OrderOf(DataShape shape)
    {
        if (NamesOf(_trained) is not { } wanted || NamesOf(shape) is not { } names || wanted.SequenceEqual(names))
        {
            return null;
        }

        int?[] found = [.. wanted.Select(ChannelNames.Finder(names))];
        if (wanted.Where((_, index) => found[index] is null).ToList() is [_, ..] missing)
        {
            throw new InputException(
                $"the model needs the channels {LabelText.List(missing)}, and these data have only "
                + $"{LabelText.List(names, 32)}.");
        }

        if (names.Where((_, index) => !found.Contains(index)).ToList() is [_, ..] extra)
        {
            throw new InputException(
                $"the model was not trained on the channels {LabelText.List(extra)}. "
                + "Leave them out, as the option 'bads' does.");
        }

        return shape.Kind is DataKind.MatricesPerFrequency or DataKind.SleepEpochs
            ? throw new InputException($"the model takes its channels in the order {LabelText.List(wanted, 32)}.")
            : [.. found.OfType<int>()];
    }

    private void WarnOfUnits(SampleSet samples)
    {
        if (AmplitudeOf(samples) / model.Amplitude is { } ratio
            && Math.Max(ratio, 1 / ratio) is var times
            && times > UnitCheck.MaxRatio(samples.Shape.Kind))
        {
            warn($"these values are {UnitCheck.Ratio(times)} times {(ratio > 1 ? "larger" : "smaller")} than those that "
                + "the model was trained on, as with another unit (volts for microvolts). The predictions may mean nothing.");
        }
    }
}
