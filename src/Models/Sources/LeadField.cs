using System.Buffers.Binary;
using System.Text.Json.Nodes;
using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Configs;

namespace SpdBench.Models.Sources;

/// <summary>What each channel records of a unit dipole at each source, and the region that each source belongs to.</summary>
public sealed class LeadField : IParameterValue<LeadField>, IFileParameter
{
    /// <summary>A lead field travels inside its sweep, in single precision, and must leave room there.</summary>
    public const int MaxValues = 600_000;

    /// <param name="gain">[channels, 3 × sources]: x, y and z of the first source, then of the second, and so on.</param>
    /// <param name="regions">One name for each source; a source with an empty name belongs to none.</param>
    /// <param name="channels">The names of the rows. Without them, rows are taken to be in the data's order.</param>
    public LeadField(DenseMatrix gain, IReadOnlyList<string> regions, IReadOnlyList<string>? channels = null)
    {
        Gain = gain;
        Regions = regions;
        Channels = channels;
        RegionNames = LabelText.Sorted(regions.Where(region => region.Length > 0));
        var problem = gain.Columns != 3 * regions.Count
            ? $"has {gain.Columns:N0} columns for {regions.Count:N0} sources in 'regions'; it needs three for each. Export it as channels × (x, y, z of each source), with free orientations"
            : channels is not null && channels.Count != gain.Rows
                ? $"has {gain.Rows} rows and {channels.Count} names in 'channels'"
            : RegionNames.Count == 0 ? "has no source with a region"
            : !Array.TrueForAll(gain.Values, double.IsFinite) ? "holds NaN or an infinite value"
            : null;
        if (problem is not null)
        {
            throw new InputException($"the lead field {problem}.");
        }
    }

    public static JsonObject Schema => new() { ["type"] = new JsonArray("string", "object") };

    public DenseMatrix Gain { get; }

    public IReadOnlyList<string> Regions { get; }

    public IReadOnlyList<string>? Channels { get; }

    /// <summary>The distinct regions, sorted.</summary>
    public IReadOnlyList<string> RegionNames { get; }

    /// <summary>
    /// Reads <c>lead_field</c>, <c>regions</c> and, if it is there, <c>channels</c> from an <c>.npz</c> or MAT file.
    /// </summary>
    public static LeadField Read(string path) => InputException.At(new Place(path), () =>
    {
        var variables = VariableSet.Read(path);
        string[]? Texts(Variable? variable) => variable?.Texts().Select(text => text.Trim()).ToArray();
        return variables.Find("lead_field") is NumericArray { Shape: [> 0, > 0], Imaginary: null } gain
            ? new LeadField(
                DenseMatrix.FromRows(gain.Slices(0, 1)),
                Texts(variables.Find("regions"))!,
                Texts(variables.Find(null, "channels", "ch_names")))
            : throw new InputException("'lead_field' must be a real matrix of channels × (3 × sources).");
    });

    public static Node Inline(string path) => InputException.At(new Place(path), () => Node.FromJson(Read(path).ToJson()));

    public static LeadField Parse(Node node)
    {
        var map = (node as MapNode)?.Allow("key of a lead field", "gain", "regions", "channels")
            ?? throw node.Error(
                "lead_field names a file, which a server never opens. Submit the sweep with the spdbench command.");
        string[]? Texts(string key) =>
            map[key] is { IsNull: false } list ? [.. list.AsList().Select(item => item.IsNull ? "" : item.AsText(key))] : null;
        var regions = Texts("regions") ?? [];
        var text = map["gain"]?.AsText("gain") ?? "";
        var bytes = new byte[text.Length];
        if (!Convert.TryFromBase64String(text, bytes, out var length)
            || regions.Length == 0
            || length % (3L * sizeof(float) * regions.Length) != 0)
        {
            throw node.Error("a lead field needs 'regions', and 'gain' as base64 of little-endian 32-bit floats, three columns for each source.");
        }

        var gain = DenseMatrix.Create(length / sizeof(float) / (3 * regions.Length), 3 * regions.Length, (row, column) =>
            BinaryPrimitives.ReadSingleLittleEndian(bytes.AsSpan(((row * 3 * regions.Length) + column) * sizeof(float))));
        return new(gain, regions, Texts("channels"));
    }

    public JsonNode ToJson()
    {
        if (Gain.Values.Length > MaxValues)
        {
            throw new InputException(
                $"the lead field has {Gain.Values.Length:N0} values; the limit is {MaxValues:N0}. Use a coarser source space, such as MNE's oct5 or ico3.");
        }

        var bytes = new byte[Gain.Values.Length * sizeof(float)];
        foreach (var (index, value) in Gain.Values.Index())
        {
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(index * sizeof(float)), (float)value);
        }

        JsonArray? List(IReadOnlyList<string>? names) =>
            names is null ? null : new([.. names.Select(name => JsonValue.Create(name))]);
        return new JsonObject
        {
            ["channels"] = List(Channels),
            ["gain"] = Convert.ToBase64String(bytes),
            ["regions"] = List(Regions),
        };
    }

    /// <summary>The rows of the data's channels, in the data's order.</summary>
    internal DenseMatrix GainOf(DataShape input) => Channels is not null && input.Channels is { } wanted
        ? Gain.SelectRows([.. wanted.Select(name => ChannelNames.Find(Channels, name)
            ?? throw new InputException(
                $"the lead field has no row for channel '{name}'; it has {LabelText.List(Channels)}. Leave the channel out with the data set's 'channels' or 'bads'."))])
        : Gain.Rows == input.Dims[0] ? Gain
        : throw new InputException(
            $"the lead field has {Gain.Rows} rows, and the data have {input.Dims[0]} channels. Name the channels in both, or give the data's channels only, in their order.");
}
