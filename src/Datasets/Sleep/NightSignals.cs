using SpdBench.Datasets.Recordings;

namespace SpdBench.Datasets.Sleep;

/// <summary>A night's signals, all at one rate.</summary>
internal abstract class NightSignals(int count, int length)
{
    public int Count { get; } = count;

    /// <summary>The samples in each.</summary>
    public int Length { get; } = length;

    public static NightSignals Of(double[][] signals) => new Held(signals);

    /// <summary>Signals that stay in their file, of which a few minutes are in memory at a time.</summary>
    public static NightSignals Of(RecordAccess records, int[] channels) =>
        new Stored(records, channels, records.Samples[channels[0]]);

    /// <summary>Valid until the next call. It is cheap when all signals are asked for one stretch after another.</summary>
    public abstract ReadOnlySpan<double> Stretch(int signal, int start, int length);

    private sealed class Held(double[][] signals) : NightSignals(signals.Length, signals.Min(signal => signal.Length))
    {
        public override ReadOnlySpan<double> Stretch(int signal, int start, int length) => signals[signal].AsSpan(start, length);
    }

    private sealed class Stored(
        RecordAccess records,
        int[] channels,
        int perRecord) : NightSignals(channels.Length, DataLimits.ArraySize(records.Count, perRecord))
    {
        private const int ReadAhead = 1 << 16;

        private readonly double[][] _window = Array.ConvertAll(channels, _ => Array.Empty<double>());
        private int _start;
        private int _end;

        public override ReadOnlySpan<double> Stretch(int signal, int start, int length)
        {
            if (start < _start || start + length > _end)
            {
                var first = start / perRecord;
                var count = Math.Min(records.Count - first, (Math.Max(length, ReadAhead) / perRecord) + 2);
                foreach (ref var values in _window.AsSpan())
                {
                    values = values.Length < count * perRecord ? new double[count * perRecord] : values;
                }

                records.Read(channels, first, count, _window);
                _start = first * perRecord;
                _end = (first + count) * perRecord;
            }

            return _window[signal].AsSpan(start - _start, length);
        }
    }
}
