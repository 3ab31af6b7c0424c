using System.Numerics.Tensors;
using SpdBench.Datasets.Binary;

namespace SpdBench.Datasets.Recordings.Formats;

/// <summary>A channel's share of each record: <paramref name="Count"/> numbers, which stand for stored × gain + shift.</summary>
internal sealed record Slot(NumberType Type, int Count, double Gain = 1, double Shift = 0)
{
    public long Bytes => (long)Count * Type.Size;

    /// <summary>The slot whose digital range maps on to a physical one. An empty range is taken as 1, as in MNE.</summary>
    public static Slot Ranged(
        NumberType type, int count, (double Min, double Max) physical, (double Min, double Max) digital, double unit)
    {
        static double Width((double Min, double Max) range) => range.Max == range.Min ? 1 : range.Max - range.Min;
        var gain = Width(physical) / Width(digital);
        return new(type, count, gain * unit, (physical.Min - (digital.Min * gain)) * unit);
    }
}

/// <summary>
/// Signals stored as equal records, each with a run of values for every channel in turn. Multiplexed files have runs
/// of one value; files that hold one channel after another have a single record.
/// </summary>
internal sealed class RecordLayout(IReadOnlyList<Slot> slots, bool bigEndian = false)
{
    private const int BlockBytes = 1 << 18;

    public long RecordBytes { get; } = slots.Sum(slot => slot.Bytes);

    /// <summary>
    /// The whole records in so many bytes, and what is missing if the header promised more or a last one is begun.
    /// </summary>
    /// <param name="promised">Negative if the header does not say.</param>
    public (long Records, string? Shortfall) Fit(long bytes, long promised)
    {
        var (whole, rest) = Math.DivRem(Math.Max(bytes, 0), Math.Max(RecordBytes, 1));
        if (whole == 0 && (promised > 0 || rest > 0))
        {
            throw ByteReader.Damaged($"a record takes {RecordBytes:N0} bytes, and there are {bytes:N0}");
        }

        return (whole, promised > whole ? $"{whole:N0} of its {promised:N0} records are whole"
            : promised < 0 && rest > 0 ? $"the record after its {whole:N0} whole ones is incomplete"
            : null);
    }

    /// <summary>
    /// Checks that the records which a header promises are in the file, and gives the function that reads channels from
    /// them.
    /// </summary>
    public Func<int[], double[][]> Open(string path, ByteReader file, long start, long records)
    {
        file.MoveTo(start);
        if (records < 0 || (double)records * RecordBytes > file.Remaining)
        {
            throw ByteReader.Damaged(
                $"its header promises {(double)records * RecordBytes:N0} bytes of signal, and there are {file.Remaining:N0}");
        }

        return channels => FileErrors.Reading(path, reader =>
        {
            var signals = Allocate(channels, records);
            reader.MoveTo(start);
            Fill(reader, records, channels, signals, 0);
            return signals;
        });
    }

    public double[][] Allocate(int[] channels, long records)
    {
        DataLimits.ArraySize(records, channels.Sum(channel => (long)slots[channel].Count));
        return Array.ConvertAll(channels, channel => new double[records * slots[channel].Count]);
    }

    /// <summary>Reads records into the signals, from the place of record <paramref name="first"/> on.</summary>
    public void Fill(ByteReader reader, long records, int[] channels, double[][] signals, long first)
    {
        var offsets = new long[slots.Count + 1];
        foreach (var (index, slot) in slots.Index())
        {
            offsets[index + 1] = offsets[index] + slot.Bytes;
        }

        var perBlock = Math.Min(records, Math.Max(1, BlockBytes / Math.Max(RecordBytes, 1)));
        var block = new byte[DataLimits.ArraySize(perBlock, RecordBytes)];
        var gathered = new byte[perBlock * channels.Select(channel => slots[channel].Bytes).DefaultIfEmpty().Max()];
        for (long done = 0; done < records && RecordBytes > 0; done += perBlock)
        {
            var count = (int)Math.Min(perBlock, records - done);
            reader.Fill(block.AsSpan(0, (int)(count * RecordBytes)));
            foreach (var (index, channel) in channels.Index())
            {
                var slot = slots[channel];
                var width = (int)slots[channel].Bytes;
                for (var record = 0; record < count; record++)
                {
                    block.AsSpan((int)((record * RecordBytes) + offsets[channel]), width).CopyTo(gathered.AsSpan(record * width));
                }

                var values = signals[index].AsSpan((int)((first + done) * slot.Count), count * slot.Count);
                slot.Type.Decode(gathered, values, bigEndian);
                TensorPrimitives.Multiply(values, slot.Gain, values);
                TensorPrimitives.Add(values, slot.Shift, values);
            }
        }
    }
}
