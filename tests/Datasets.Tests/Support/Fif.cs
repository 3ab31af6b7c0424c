namespace SpdBench.Datasets.Tests.Support;

/// <summary>Writes FIF files whose measurement began 70 samples before their first.</summary>
internal static class Fif
{
    private const int FirstSample = 70;

    /// <summary>The last channel is marked bad, and the stretch from 1 to 1.25 s is annotated.</summary>
    public static byte[] Raw(Take take) => File(
        Info(take, range: 0.25f),
        Block(359, Tag(3507, 10, Bytes.Text(take.Names[^1]))),
        Block(3810, Tag(3568, 4, Bytes.Of(true, 1f + (FirstSample / take.Rate))), Tag(3569, 4, Bytes.Of(true, 1.25f + (FirstSample / take.Rate))), Tag(206, 10, Bytes.Text("note{COLON} cough"))),
        Block(102, [Integers(208, FirstSample), .. take.Multiplexed().Chunk(7 * take.Names.Length).Select(buffer => Tag(300, 4, Bytes.Of(true, buffer.Select(value => (float)(value * 4e-6)))))]));

    public static byte[] Events(Take take) => File(Block(361, Integers(3561, [.. take.Events.SelectMany(entry => new[] { entry.Sample + FirstSample, 0, entry.Code })])));

    /// <summary>The take in two halves, named <c>tone/low</c> and <c>tone/high</c>, that start half a second before their events.</summary>
    public static byte[] Epochs(Take take)
    {
        var values = Enumerable.Range(0, 2).SelectMany(half => take.Signals.SelectMany(signal => signal.Chunk(take.Length / 2).ElementAt(half))).Select(value => value * 1e-6);
        return File(Info(take, range: 9), Block(
            373,
            Block(361, Integers(3561, 100, 0, 1, 200, 0, 2), Tag(206, 10, Bytes.Text("tone/low:1;tone/high:2"))),
            Integers(208, -take.Rate / 2),
            Tag(302, 0x40000005, [.. Bytes.Of(true, values), .. Bytes.Of(true, take.Length / 2, take.Names.Length, 2, 3)])));
    }

    private static byte[] File(params byte[][] blocks) => Bytes.Join(Tag(100, 31, new byte[20]), Block(100, blocks), Bytes.Of(true, 108, 0, 0, -1));

    private static byte[] Info(Take take, float range) => Block(101, [
        Tag(201, 4, Bytes.Of(true, (float)take.Rate)),
        .. take.Names.Select(name => Tag(203, 30, Bytes.Join(Bytes.Of(true, 0, 0, 2), Bytes.Of(true, range, 1), new byte[52], Bytes.Of(true, 107, 0), Bytes.Text(name, 16))))]);

    private static byte[] Block(int kind, params byte[][] tags) => Bytes.Join([Integers(104, kind), .. tags, Integers(105, kind)]);

    private static byte[] Integers(int kind, params int[] values) => Tag(kind, 3, Bytes.Of(true, values));

    private static byte[] Tag(int kind, int type, byte[] content) => [.. Bytes.Of(true, kind, type, content.Length, 0), .. content];
}
