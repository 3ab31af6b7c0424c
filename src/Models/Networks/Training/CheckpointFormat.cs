using System.Text;
using System.Text.Json;

namespace SpdBench.Models.Networks.Training;

/// <summary>A mark, the format's version, the progress as JSON, the best weights, and the learner's state.</summary>
internal static class CheckpointFormat
{
    private const int Version = 2;

    private static ReadOnlySpan<byte> Mark => "SPDBCKPT"u8;

    public static void Write(Stream stream, TrainingProgress progress, ILearner learner)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        writer.Write(Mark);
        writer.Write(Version);
        writer.Write(JsonSerializer.Serialize(progress));
        writer.Write(progress.BestWeights.Length);
        writer.Write(progress.BestWeights);
        learner.Save(stream);
    }

    /// <summary>Loads the learner, and gives the progress.</summary>
    /// <exception cref="InvalidDataException">A newer release wrote it, or it belongs to another network.</exception>
    public static TrainingProgress Read(Stream stream, ILearner learner, Func<Stream, TrainingProgress>? readReleased)
    {
        if (!stream.CanSeek)
        {
            using var copy = new MemoryStream();
            stream.CopyTo(copy);
            copy.Position = 0;
            return Read(copy, learner, readReleased);
        }

        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        var start = stream.Position;
        if (!Mark.SequenceEqual(reader.ReadBytes(Mark.Length)))
        {
            stream.Position = start;
            return readReleased?.Invoke(stream) ?? throw new InvalidDataException("This is not a checkpoint of a network.");
        }

        var version = reader.ReadInt32();
        if (version != Version)
        {
            throw new InvalidDataException(
                $"The checkpoint has format {version}, and this build reads {Version}. Update this worker.");
        }

        var progress = JsonSerializer.Deserialize<TrainingProgress>(reader.ReadString())!;
        progress.BestWeights = ReadBlock(reader);
        learner.Load(stream);
        return progress;
    }

    /// <summary>A length, and then that many bytes.</summary>
    public static byte[] ReadBlock(BinaryReader reader)
    {
        var bytes = new byte[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(bytes);
        return bytes;
    }
}
