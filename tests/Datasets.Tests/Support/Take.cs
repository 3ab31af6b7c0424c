using SpdBench.Datasets.Arrays;

namespace SpdBench.Datasets.Tests.Support;

/// <summary>A recording in whole microvolts, with coded events, that can be saved in every format.</summary>
internal sealed record Take(string[] Names, double[][] Signals, int Rate, (int Sample, int Code)[] Events)
{
    public int Length => Signals[0].Length;

    /// <summary>Sample t of channel c is 1000(c + 1) + t, so that a value tells where it came from.</summary>
    public static Take Ramps(int rate = 10, int seconds = 4, params string[] names)
    {
        names = names.Length > 0 ? names : ["C3", "Cz", "C4"];
        return new(names, [.. names.Select((_, channel) => Enumerable.Range(1000 * (channel + 1), rate * seconds).Select(value => (double)value).ToArray())], rate, [(rate / 2, 1), (2 * rate, 2), (3 * rate, 1)]);
    }

    /// <summary>The files of one format, the one to open first.</summary>
    public (string Name, byte[] Content)[] Files(string format) => format switch
    {
        "edf" or "bdf" => [($"a.{format}", Edf(format == "bdf" ? 3 : 2))],
        "gdf1" or "gdf2" => [("a.gdf", Gdf(format == "gdf1"))],
        "fif" => [("a_raw.fif", Fif.Raw(this)), ("a-eve.fif", Fif.Events(this))],
        "multiplexed" or "vectorized" => BrainVision(format),
        "set" or "set73" => [("a.set", Eeglab(format == "set" ? MatForm.Plain : MatForm.Hdf5, Mat.Numbers(Multiplexed(), Names.Length, Length)))],
        "fdt" => [("a.set", Eeglab(MatForm.Compressed, Mat.Text(@"C:\old\name.fdt"))), ("a.fdt", Bytes.Of(Multiplexed().Select(value => (float)value)))],
        _ => throw new ArgumentOutOfRangeException(nameof(format)),
    };

    public IEnumerable<double> Multiplexed() => Enumerable.Range(0, Length).SelectMany(time => Signals.Select(signal => signal[time]));

    public string Csv() => string.Join('\n', [
        string.Join(',', ["Time", .. Names, "Marker"]),
        .. Enumerable.Range(0, Length).Select(time => string.Join(',', [(double)time / Rate, .. Signals.Select(signal => signal[time]), (double)Events.FirstOrDefault(entry => entry.Sample == time).Code]))]);

    /// <summary>Records of a second, in millivolts. A channel with fewer values is slower. With a <paramref name="pause"/>, the second half was recorded that much later.</summary>
    public byte[] Edf(int width = 2, int pause = 0)
    {
        var (records, count) = (Length / Rate, Names.Length + 1);
        double Clock(double time) => time + (time >= records / 2 ? pause : 0);
        static byte[] Fields(int size, params IEnumerable<object> values) => Bytes.Join(values.Select(value => Bytes.Text(value, size, ' ')));
        byte[] All(int size, object value) => Fields(size, Enumerable.Repeat(value, count));
        byte[] Record(int record) => Bytes.Join([
            .. Signals.SelectMany(signal => signal.Chunk(signal.Length / records).ElementAt(record)).Select(value => Bytes.Of((int)value - 100)[..width]),
            Bytes.Text($"+{Clock(record)}\x14\x14\0" + string.Concat(Events.Where(entry => entry.Sample / Rate == record).Select(entry => $"+{Clock((double)entry.Sample / Rate)}\x14{entry.Code}\x14\0")), 20 * width)]);
        return Bytes.Join([
            width == 2 ? Fields(8, 0) : [0xFF, .. "BIOSEMI"u8], Fields(176, ""), Fields(8, 256 * (count + 1)), Fields(44, pause > 0 ? "EDF+D" : "EDF+C"), Fields(8, records, 1), Fields(4, count),
            Fields(16, [.. Names, "EDF Annotations"]), All(80, ""), All(8, "mV"), All(8, -29.9), All(8, 30.1), All(8, -30000), All(8, 30000), All(80, ""),
            Fields(8, [.. Signals.Select(signal => signal.Length / records), 20]), All(32, ""),
            .. Enumerable.Range(0, records).Select(Record)]);
    }

    private byte[] Gdf(bool old)
    {
        byte[] All(byte[] value) => Bytes.Join(Names.Select(_ => value));
        return Bytes.Join(
            Bytes.Text(old ? "GDF 1.25" : "GDF 2.10", 184), Bytes.Of((old ? 256L : 1) * (Names.Length + 1)), new byte[44], Bytes.Of((long)Length), Bytes.Of(1, Rate, Names.Length),
            Bytes.Join(Names.Select(name => Bytes.Text(name, 16))), All(new byte[80]), old ? All(Bytes.Text("uV", 8)) : [.. All(new byte[6]), .. All(Bytes.Of<short>(4275))],
            All(Bytes.Of(0.0)), All(Bytes.Of(50.0)), All(new byte[8]), All(old ? Bytes.Of(100L) : Bytes.Of(100.0)), All(new byte[80]), All(Bytes.Of(1)), All(Bytes.Of(3)), All(new byte[32]),
            Bytes.Of(Multiplexed().Select(value => (short)(2 * value))),
            old ? Bytes.Of(1 | (Rate << 8), Events.Length) : [.. Bytes.Of(1 | (Events.Length << 8)), .. Bytes.Of((float)Rate)],
            Bytes.Of(Events.Select(entry => entry.Sample + 1)), Bytes.Of(Events.Select(entry => (short)entry.Code)));
    }

    private (string, byte[])[] BrainVision(string orientation) =>
    [
        ("a.vhdr", Bytes.Text(string.Join("\r\n", [
            "Brain Vision Data Exchange Header File Version 1.0", "[Common Infos]", "DataFile=before renaming.eeg", "MarkerFile=a.vmrk", "DataFormat=BINARY", $"DataOrientation={orientation}",
            $"NumberOfChannels={Names.Length}", "; In microseconds", $"SamplingInterval={1e6 / Rate}", "[Binary Infos]", "BinaryFormat=INT_16", "[Channel Infos]",
            .. Names.Select((name, index) => $"Ch{index + 1}={name},,0.5,µV")]))),
        ("a.eeg", Bytes.Of((orientation == "vectorized" ? Signals.SelectMany(signal => signal) : Multiplexed()).Select(value => (short)(2 * value)))),
        ("a.vmrk", Bytes.Text(string.Join("\r\n", ["[Marker Infos]", .. Events.Select((entry, index) => $"Mk{index + 1}=Stimulus,S{entry.Code,3},{entry.Sample + 1},1,0")]))),
    ];

    /// <summary>With <paramref name="trials"/>, epochs that start half a second before their event.</summary>
    public byte[] Eeglab(MatForm form, Variable data, int trials = 1) => Mat.File(form, new()
    {
        ["EEG"] = Mat.Struct(new Dictionary<string, Variable>
        {
            ["nbchan"] = Mat.Numbers([Names.Length]),
            ["trials"] = Mat.Numbers([trials]),
            ["pnts"] = Mat.Numbers([Length / trials]),
            ["srate"] = Mat.Numbers([Rate]),
            ["xmin"] = Mat.Numbers([trials > 1 ? -0.5 : 0]),
            ["data"] = data,
            ["chanlocs"] = Mat.Struct(Names.Select(name => new Dictionary<string, Variable> { ["labels"] = Mat.Text(name) })),
            ["event"] = Mat.Struct(Events.Select(entry => new Dictionary<string, Variable> { ["type"] = Mat.Numbers([entry.Code]), ["latency"] = Mat.Numbers([entry.Sample + 1]) })),
        }),
    });
}
