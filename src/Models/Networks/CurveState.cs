using System.Text.Json;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks;

/// <summary>A learning curve inside a checkpoint, so that a resumed run can report its earlier points again.</summary>
internal static class CurveState
{
    public static void Write(BinaryWriter writer, List<TrainingPoint> curve) => writer.Write(JsonSerializer.Serialize(curve));

    public static List<TrainingPoint> Read(BinaryReader reader) => JsonSerializer.Deserialize<List<TrainingPoint>>(reader.ReadString())!;
}
