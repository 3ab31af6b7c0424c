using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Leaks;

/// <summary>
/// Finds epochs that share time samples, from their values alone, so that it does not matter who cut them or in what
/// order they stand.
/// The shape of the signal around each of its peaks is hashed; where two epochs have a shape in common, all of their
/// overlap is compared.
/// Both steps ignore each channel's offset and scale, and allow for the edges that filtering each epoch alone has changed.
/// </summary>
internal sealed class OverlapSearch
{
    /// <summary>A shape is the time sample before a peak, and these many after it.</summary>
    private const int ShapeLength = 6;

    private const int ChannelsHashed = 3;
    private const int ChannelsCompared = 8;
    private const int MinOverlap = 10;
    private const int MinValuesCompared = 32;
    private const int MaxPeaksKept = 2_000_000;
    private const int EpochsKeptForShape = 4;

    /// <summary>
    /// Steps to a shape's height: fine enough for smooth signals, and coarse enough for those that were filtered apart.
    /// </summary>
    private static readonly double[] Resolutions = [4096, 12];

    private readonly SampleSet _samples;
    private readonly int _length;
    private readonly int[] _channels;
    private readonly LinkedRows _linked;
    private readonly Dictionary<ulong, (int Row, int Time)> _peaks = [];
    private readonly double[] _steps;
    private readonly double[] _otherSteps;

    private OverlapSearch(SampleSet samples)
    {
        _samples = samples;
        _length = samples.Shape.Dims[1];
        _channels = LiveChannels();
        _linked = new(samples.Count);
        _steps = new double[_length];
        _otherSteps = new double[_length];
    }

    public static Stretch[] Find(SampleSet samples, CancellationToken cancellation)
    {
        var search = new OverlapSearch(samples);
        if (search._channels.Length == 0)
        {
            return [];
        }

        var peaksEach = Math.Clamp(MaxPeaksKept / samples.Count, 1, 8);
        for (var row = 0; row < samples.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            search.Remember(row, peaksEach);
        }

        for (var row = 0; row < samples.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            search.Match(row);
        }

        return Array.ConvertAll(search._linked.Sets(), search.InOrderOfTime);
    }

    private Stretch InOrderOfTime(int[] rows)
    {
        int[] ordered = [.. rows.OrderBy(row => _linked.Find(row).Offset)];
        return new(ordered, Array.ConvertAll(ordered, row => _linked.Find(row).Offset));
    }

    /// <summary>
    /// Evenly spaced channels of those that have a fair share of peaks, as a counter or a trigger line has not.
    /// </summary>
    private int[] LiveChannels()
    {
        int[] looked = [.. Spaced([.. Enumerable.Range(0, _samples.Count)], 16)];
        int[] peaks = [.. Enumerable.Range(0, _samples.Shape.Dims[0])
            .Select(channel => looked.Sum(row => Peaks(Signal(row, channel)).Count))];
        var most = peaks.Max();
        return [.. Spaced([.. Enumerable.Range(0, peaks.Length).Where(channel => peaks[channel] * 4 > most)], ChannelsCompared)];
    }

    private static IEnumerable<int> Spaced(List<int> items, int most)
    {
        var count = Math.Min(most, items.Count);
        return Enumerable.Range(0, count).Select(index => items[(int)((long)index * items.Count / count)]);
    }

    private ReadOnlySpan<double> Signal(int row, int channel) => _samples[row].Slice(channel * _length, _length);

    private static List<int> Peaks(ReadOnlySpan<double> signal)
    {
        var peaks = new List<int>();
        for (var time = 1; time + ShapeLength < signal.Length; time++)
        {
            if (signal[time] > signal[time - 1] && signal[time] >= signal[time + 1])
            {
                peaks.Add(time);
            }
        }

        return peaks;
    }

    private void Remember(int row, int count)
    {
        foreach (var time in Spaced(Peaks(Signal(row, _channels[0])), count))
        {
            foreach (var resolution in Resolutions)
            {
                var shape = Shape(row, time, resolution);
                for (var slot = 0UL; slot < EpochsKeptForShape && !_peaks.TryAdd(shape + slot, (row, time));)
                {
                    slot++;
                }
            }
        }
    }

    private void Match(int row)
    {
        var tried = new HashSet<(int Row, int Lag)>();
        foreach (var time in Peaks(Signal(row, _channels[0])))
        {
            foreach (var resolution in Resolutions)
            {
                for (var shape = Shape(row, time, resolution); _peaks.TryGetValue(shape, out var other); shape++)
                {
                    var lag = time - other.Time;
                    if (!_linked.AreLinked(row, other.Row) && tried.Add((other.Row, lag)) && Overlap(row, other.Row, lag))
                    {
                        _linked.Link(row, other.Row, lag);
                    }
                }
            }
        }
    }

    private ulong Shape(int row, int time, double resolution)
    {
        var hash = (ulong)resolution;
        var sample = _samples[row];
        foreach (var channel in _channels.AsSpan(0, Math.Min(ChannelsHashed, _channels.Length)))
        {
            var around = sample.Slice((channel * _length) + time - 1, ShapeLength + 2);
            var height = 0.0;
            foreach (var value in around)
            {
                height = Math.Max(height, Math.Abs(value - around[1]));
            }

            var scale = height > 0 ? resolution / height : 0;
            foreach (var value in around)
            {
                // The odd offset keeps simple ratios, which whole-numbered signals have, away from where the rounding turns.
                var step = (long)Math.Floor(((value - around[1]) * scale) + 0.4371);
                hash = (hash ^ (ulong)step ^ (hash >> 29)) * 0x9E3779B97F4A7C15;
            }
        }

        return hash;
    }

    /// <summary>Whether the other epoch is this one's signal from <paramref name="lag"/> time samples on.</summary>
    private bool Overlap(int row, int other, int lag)
    {
        var shared = _length - Math.Abs(lag);
        if (shared < MinOverlap || shared * _channels.Length < MinValuesCompared)
        {
            return false;
        }

        if (Agree(row, other, lag, trim: 0, tolerance: 1e-9))
        {
            return true;
        }

        // Few narrow-band channels can agree roughly by chance, and so can short stretches.
        return shared >= Math.Max(_length / 4, MinValuesCompared)
            && Agree(row, other, lag, shared / 4, _channels.Length >= 4 ? 2e-3 : 1e-5);
    }

    /// <summary>
    /// Whether in every channel the steps from one time sample to the next have a cosine within the tolerance of 1.
    /// </summary>
    private bool Agree(int row, int other, int lag, int trim, double tolerance)
    {
        var count = _length - Math.Abs(lag) - (2 * trim) - 1;
        var steps = _steps.AsSpan(0, count);
        var otherSteps = _otherSteps.AsSpan(0, count);
        foreach (var channel in _channels)
        {
            var ours = Signal(row, channel)[(Math.Max(lag, 0) + trim)..];
            var theirs = Signal(other, channel)[(Math.Max(-lag, 0) + trim)..];
            TensorPrimitives.Subtract(ours.Slice(1, count), ours[..count], steps);
            TensorPrimitives.Subtract(theirs.Slice(1, count), theirs[..count], otherSteps);
            var bothFlat = !steps.ContainsAnyExcept(0) && !otherSteps.ContainsAnyExcept(0);
            if (!bothFlat && !(TensorPrimitives.CosineSimilarity<double>(steps, otherSteps) >= 1 - tolerance))
            {
                return false;
            }
        }

        return true;
    }
}
