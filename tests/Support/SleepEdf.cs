using System.Text;

namespace SpdBench.Testing;

/// <summary>Writes EDF+ as sleep archives do: signals in microvolts, stages as annotations, or both.</summary>
internal static class SleepEdf
{
    public const double RangeMicrovolts = 800;

    private const int RecordSeconds = 2;

    /// <param name="notes">All go in the first record. With no signals there is only that one, of no duration.</param>
    public static string Write(string path, IReadOnlyList<(string Name, int Rate, double[] Values)> signals, params IEnumerable<(double Onset, double Duration, string Text)> notes)
    {
        var records = signals.Count == 0 ? 1 : signals[0].Values.Length / signals[0].Rate / RecordSeconds;
        var text = string.Concat(notes.Select(note => $"+{note.Onset}\u0015{note.Duration}\u0014{note.Text}\u0014\0"));
        var noteBytes = (Encoding.UTF8.GetByteCount(text) + 20) / 2 * 2;
        (string Name, int Count)[] slots = [.. signals.Select(signal => (signal.Name, signal.Rate * RecordSeconds)), ("EDF Annotations", noteBytes / 2)];
        string Each(int width, Func<(string Name, int Count), object> field) => string.Concat(slots.Select(slot => $"{field(slot)}".PadRight(width)));

        using var writer = new BinaryWriter(new BufferedStream(File.Create(path), 1 << 16));
        writer.Write(Encoding.ASCII.GetBytes(
            $"{0,-8}{"X X X X",-80}{"Startdate X X X X",-80}01.01.0022.00.00{256 * (slots.Length + 1),-8}{"EDF+C",-44}{records,-8}{(signals.Count == 0 ? 0 : RecordSeconds),-8}{slots.Length,-4}"
            + Each(16, slot => slot.Name) + Each(80, _ => "") + Each(8, _ => "uV") + Each(8, _ => -RangeMicrovolts) + Each(8, _ => RangeMicrovolts)
            + Each(8, _ => -short.MaxValue) + Each(8, _ => short.MaxValue) + Each(80, _ => "") + Each(8, slot => slot.Count) + Each(32, _ => "")));
        for (var record = 0; record < records; record++)
        {
            foreach (var (_, rate, values) in signals)
            {
                foreach (var value in values.AsSpan(record * rate * RecordSeconds, rate * RecordSeconds))
                {
                    writer.Write((short)Math.Round(Math.Clamp(value / RangeMicrovolts, -1, 1) * short.MaxValue));
                }
            }

            var bytes = new byte[noteBytes];
            Encoding.UTF8.GetBytes($"+{record * RecordSeconds}\u0014\u0014\0{(record == 0 ? text : "")}", bytes);
            writer.Write(bytes);
        }

        return path;
    }

    /// <summary>The annotation that MASS and Sleep-EDF give a class.</summary>
    public static string Text(string stage) => $"Sleep stage {stage switch { "Awake" => 'W', "REM" => 'R', _ => stage[1] }}";
}
