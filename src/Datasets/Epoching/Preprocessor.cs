using System.Numerics.Tensors;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Signals;
using SpdBench.Datasets.Validation;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Epoching;

/// <summary>Takes one recording through channel choice, reference, resampling, filters and ICA, in that order.</summary>
internal sealed class Preprocessor(Recording recording, DataFileContext file)
{
    private readonly DatasetSpec _spec = file.Spec;
    private readonly ChannelChoice _choice = ChannelChoice.Of(recording, file);
    private readonly int _pieces = recording.Epochs?.Events.Count ?? 1;
    private readonly List<Annotation> _gaps = [];

    /// <summary>Where values were missing, in seconds along the channels.</summary>
    public IReadOnlyList<Annotation> Gaps => _gaps;

    public IEnumerable<string> Kept => _choice.Kept.Select(channel => recording.Names[channel]);

    /// <summary>The rows of the result: each band's copy of the channels, band after band.</summary>
    public string[] Names => _spec.Filter is { Bands: { Count: > 1 } bands }
        ? [.. bands.SelectMany(band => _choice.Kept.Select(channel => $"{recording.Names[channel]} {band.Low}-{band.High} Hz"))]
        : [.. Kept];

    public SignalBlock Run()
    {
        var block = Read();
        Rereference(block.Signals);
        block = _spec.Resample is { } rate && rate != block.Rate ? Resample(block.Signals, _ => block.Rate, rate) : block;
        foreach (var frequency in _spec.Notch ?? [])
        {
            // MNE's width: a two-hundredth of the frequency, and 1 Hz of transition.
            var half = (frequency / 400) + 0.5;
            block.Filter(Butterworth.BandStop(frequency - half, frequency + half, block.Rate), file.Cancellation);
        }

        if (_spec.Ica is { } options)
        {
            RemoveComponents(block, options);
        }

        var kept = block with { Signals = block.Signals[.._choice.Kept.Length] };
        var bands = _spec.Filter?.Bands ?? [new Bounds(null, null)];
        DataLimits.ArraySize(bands.Count, kept.Signals.Length, kept.Signals[0].Length);
        return kept with
        {
            Signals = [.. bands.SelectMany(
            band => Filtered(bands.Count > 1 ? kept.Copy() : kept, band).Signals)]
        };
    }

    private SignalBlock Filtered(SignalBlock block, Bounds band) =>
        block.Filter(FilterBank.Design(band, block.Rate), file.Cancellation);

    /// <summary>The channels in use, the slower ones brought up to the rate of the fastest that is kept.</summary>
    private SignalBlock Read()
    {
        var signals = recording.Read(_choice.All);
        if (signals.Any(signal => signal.Length == 0))
        {
            throw new InputException("the recording has no samples.");
        }

        foreach (var (index, signal) in signals.Index())
        {
            var channel = recording.Channels[_choice.All[index]];
            Bridge(signal, channel);
            if (index < _choice.Kept.Length)
            {
                SignalTraps.CheckValues(channel.Name, signal, file);
            }
        }

        ScaleBySensor(signals);
        file.Findings.Amplitude = UnitCheck.OfChannels(Kept.Zip(signals), file);
        var rates = Array.ConvertAll(_choice.All, channel => recording.Channels[channel].SamplingRate);
        return Resample(signals, index => rates[index], rates[.._choice.Kept.Length].Max());
    }

    /// <summary>
    /// A covariance of tesla beside microvolts is singular to rounding, so mixed sensors take MNE's usual units.
    /// </summary>
    private void ScaleBySensor(double[][] signals)
    {
        var sensors = Array.ConvertAll(_choice.Kept, channel => recording.Channels[channel].Sensor);
        if (sensors.Distinct().Count() < 2)
        {
            return;
        }

        static (double Factor, string Unit) UnitOf(Sensor sensor) => sensor switch
        {
            Sensor.Magnetometer => (1e15, "magnetometers in fT"),
            Sensor.Gradiometer => (1e13, "gradiometers in fT/cm"),
            _ => (1, "electrodes in µV"),
        };
        foreach (var (sensor, signal) in sensors.Zip(signals))
        {
            TensorPrimitives.Multiply(signal, UnitOf(sensor).Factor, signal);
        }

        file.Findings.Note(
            Description.Units, string.Join(", ", sensors.Distinct().Order().Select(sensor => UnitOf(sensor).Unit)));
    }

    private SignalBlock Resample(double[][] signals, Func<int, double> rateOf, double rate)
    {
        var longest = signals.Select((signal, index) => signal.Length * rate / rateOf(index)).Max();
        DataLimits.CheckExpansion(
            longest * signals.Length * sizeof(double), signals.Sum(signal => (long)signal.Length * sizeof(double)), "resampled");
        DataLimits.ArraySize(signals.Length, (long)longest);
        var resamplers = Enumerable.Range(0, signals.Length)
            .Select(rateOf)
            .Distinct()
            .Where(from => from != rate)
            .ToDictionary(from => from, from => new Resampler(from, rate));
        double[][] resampled = [.. signals.Select((signal, index) => resamplers.TryGetValue(rateOf(index), out var resampler)
            ? SignalBlock.Resample(signal, _pieces, resampler)
            : signal)];
        var length = resampled.Min(signal => signal.Length);
        return new(Array.ConvertAll(resampled, signal => signal.Length == length ? signal : signal[..length]), rate, _pieces);
    }

    /// <summary>
    /// A filter would spread one NaN over the whole channel, so gaps hold the last value, and their epochs are dropped.
    /// </summary>
    private void Bridge(double[] signal, Channel channel)
    {
        for (var start = 0; MatrixCheck.FirstNotFinite(signal.AsSpan(start)) is >= 0 and var offset;)
        {
            start += offset;
            if (_spec.OnInvalid != OnInvalid.Drop)
            {
                var place = recording.Epochs is null
                    ? $"at {start / channel.SamplingRate:0.###} s"
                    : $"in epoch {(start / (signal.Length / _pieces)) + 1}";
                throw new InputException(
                    $"channel '{channel.Name}' holds {MatrixCheck.Describe(signal[start])} {place}. List the channel under 'bads', or set 'on_invalid: drop' to leave out the epochs that have such values.");
            }

            var end = Array.FindIndex(signal, start, double.IsFinite) is >= 0 and var next ? next : signal.Length;
            signal.AsSpan(start..end).Fill(start > 0 ? signal[start - 1] : signal.ElementAtOrDefault(end));
            _gaps.Add(new Annotation(start / channel.SamplingRate, (end - start) / channel.SamplingRate, channel.Name));
            start = end;
        }
    }

    private void Rereference(double[][] signals)
    {
        if (_choice.Reference.Length == 0)
        {
            return;
        }

        var sum = new double[signals[0].Length];
        foreach (var channel in _choice.Reference)
        {
            TensorPrimitives.Add(sum, signals[_choice.All.IndexOf(channel)], sum);
        }

        // MEG has no reference.
        foreach (var (signal, _) in signals.Zip(_choice.Kept)
            .Where(pair => recording.Channels[pair.Second].Sensor == Sensor.Electrode))
        {
            TensorPrimitives.MultiplyAdd(sum, -1.0 / _choice.Reference.Length, signal, signal);
        }

        if (!_choice.Reference.Except(_choice.Kept).Any())
        {
            file.Warnings.Add($"the reference is the average of channels that are kept, which makes covariances singular. {SignalTraps.Shrink}");
        }
    }

    /// <summary>
    /// Components are found in the filtered signals. Removing them commutes with filtering, so every band loses the
    /// same ones.
    /// </summary>
    private void RemoveComponents(SignalBlock block, IcaOptions options)
    {
        var filtered = (_spec.Filter is { } bank ? Filtered(block.Copy(), bank.Hull) : block).Signals;
        var fitted = filtered[.._choice.Kept.Length];
        var ica = Ica.Fit(fitted, options, file.Cancellation);
        if (options.Exclude.FirstOrDefault(component => component >= ica.Patterns.Length) is > 0 and var absent)
        {
            throw new InputException(
                $"'ica' excludes component {absent}, but there are only {ica.Patterns.Length}, counted from 0.");
        }

        bool SeesEyes(int component) => _choice.Eog.Any(eye =>
            Math.Abs(Ica.Correlation(ica.Source(component, fitted), filtered[_choice.All.IndexOf(eye)])) >= options.Threshold);
        int[] removed = [.. Enumerable.Range(0, ica.Patterns.Length)
            .Where(component => options.Exclude.Contains(component) || SeesEyes(component))];
        ica.Remove(removed, block.Signals[.._choice.Kept.Length]);
        if (!ica.Converged)
        {
            file.Warnings.Count(
                $"recordings in which ICA did not converge within {options.MaxIter} iterations; lower 'components' or raise 'max_iter'",
                file.Name);
        }

        if (removed.Length == 0)
        {
            file.Warnings.Count(
                $"recordings in which no component's correlation with an 'eog' channel reaches {options.Threshold}", file.Name);
            return;
        }

        file.Warnings.Count("independent components removed", $"{string.Join(", ", removed)} in {file.Name}", removed.Length);
        file.Warnings.Add(
            $"removing components lowers the signals' rank, which makes covariances singular. {SignalTraps.Shrink}");
    }
}
