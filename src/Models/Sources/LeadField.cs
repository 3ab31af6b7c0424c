using System.Buffers.Binary;
using System.Text.Json.Nodes;
using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Configs;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources;

/// <summary>What each channel records of a unit dipole at each source, and the region that each source belongs to.</summary>
public sealed class LeadField : IParameterValue<LeadField>, IFileParameter
{
    /// <summary>The most that can travel inside a sweep, in single precision. Larger ones travel as files.</summary>
    public const int MaxValues = 600_000;

    internal const string StandardName = "standard";
    internal const string NormalsVariable = "source_normals";

    private const int MaxStoredValues = 50_000_000;

    private readonly DenseMatrix? _gain;
    private readonly IReadOnlyList<string>? _regions;
    private readonly StoredLeadField? _stored;

    /// <param name="gain">[channels, 3 × sources]: x, y and z of the first source, then of the second, and so on.</param>
    /// <param name="regions">One name for each source; a source with an empty name belongs to none.</param>
    /// <param name="channels">The names of the rows. Without them, rows are taken to be in the data's order.</param>
    public LeadField(DenseMatrix gain, IReadOnlyList<string> regions, IReadOnlyList<string>? channels = null)
    {
        _gain = gain;
        _regions = regions;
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

    /// <param name="stored">Null for the standard head.</param>
    private LeadField(StoredLeadField? stored)
    {
        _stored = stored;
        Channels = stored?.Outline.Channels;
        RegionNames = stored?.Outline.RegionNames ?? StandardHead.RegionNames;
    }

    /// <summary>
    /// A sphere, with electrodes placed by their 10–05 names. It is computed for the data's channels when the step is
    /// fitted, and has no <see cref="Gain"/> or <see cref="Regions"/> of its own.
    /// </summary>
    public static LeadField Standard { get; } = new(stored: null);

    public static JsonObject Schema => new() { ["type"] = new JsonArray("string", "object") };

    public DenseMatrix Gain => _gain ?? throw NotAtHand();

    public IReadOnlyList<string> Regions => _regions ?? throw NotAtHand();

    public IReadOnlyList<string>? Channels { get; }

    /// <summary>The distinct regions, sorted.</summary>
    public IReadOnlyList<string> RegionNames { get; }

    /// <summary>Each source's normal to the cortex, or zero; null if they are not known.</summary>
    internal IReadOnlyList<Point3>? Normals { get; init; }

    /// <summary>Null for the standard head, which has whatever channels the data have.</summary>
    internal LeadFieldOutline? Outline => _gain is null
        ? _stored?.Outline
        : new(_gain.Rows, Channels, RegionNames, LeadFieldOutline.CoverageOf(Normals));

    /// <summary>
    /// Reads <c>lead_field</c>, <c>regions</c> and, if they are there, <c>channels</c> and <c>source_normals</c>
    /// from an <c>.npz</c> or MAT file.
    /// </summary>
    public static LeadField Read(string path) => InputException.At(new Place(path), () =>
    {
        var variables = VariableSet.Read(path);
        string[]? Texts(Variable? variable) => variable?.Texts().Select(text => text.Trim()).ToArray();
        if (variables.Find("lead_field") is not NumericArray { Shape: [> 0, > 0], Imaginary: null } gain)
        {
            throw new InputException("'lead_field' must be a real matrix of channels × (3 × sources).");
        }

        CheckSize(gain.Shape[0], gain.Shape[1] / 3);
        var regions = Texts(variables.Find("regions"))!;
        var channels = Texts(variables.Find(null, "channels", "ch_names"));
        return new LeadField(DenseMatrix.FromRows(gain.Slices(0, 1)), regions, channels)
        {
            Normals = variables.Find(null, NormalsVariable) switch
            {
                null => null,
                NumericArray { Shape: [var rows, 3] } normals when rows == regions.Length =>
                    Checked([.. normals.Slices(0, 1).Select(normal => Point3.Of(normal))]),
                _ => throw new InputException($"'{NormalsVariable}' must be a matrix of {regions.Length:N0} × 3."),
            },
        };
    });

    public static Node Inline(string path) => InputException.At(new Place(path), () => Node.FromJson(Read(path).ToJson()));

    public static LeadField Parse(Node node)
    {
        if (node is ScalarNode { Text: StandardName })
        {
            return Standard;
        }

        if (node is MapNode reference && reference[StoredLeadField.HashKey] is not null)
        {
            return new(StoredLeadField.Parse(reference));
        }

        var map = (node as MapNode)?.Allow("key of a lead field", "gain", "regions", "channels", "normals")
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
        return new(gain, regions, Texts("channels"))
        {
            Normals = map["normals"] is { } normals ? ParseNormals(normals, regions.Length) : null,
        };
    }

    public JsonNode ToJson()
    {
        if (_gain is null)
        {
            return _stored?.ToJson() ?? (JsonNode)StandardName;
        }

        if (Gain.Values.Length > MaxValues)
        {
            throw new InputException(
                $"the lead field has {Gain.Values.Length:N0} values; the limit is {MaxValues:N0} where it cannot "
                + "travel as a file, as in a recipe. Use a coarser source space, such as MNE's oct5 or ico3.");
        }

        var bytes = new byte[Gain.Values.Length * sizeof(float)];
        foreach (var (index, value) in Gain.Values.Index())
        {
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(index * sizeof(float)), (float)value);
        }

        var json = new JsonObject
        {
            ["channels"] = ToJson(Channels),
            ["gain"] = Convert.ToBase64String(bytes),
            ["regions"] = ToJson(Regions),
        };
        if (Normals is not null)
        {
            var values = Normals.SelectMany(normal => normal.ToArray());
            json["normals"] = new JsonArray([.. values.Select(value => JsonValue.Create(value))]);
        }

        return json;
    }

    internal static JsonArray? ToJson(IReadOnlyList<string>? names) =>
        names is null ? null : new([.. names.Select(name => JsonValue.Create(name))]);

    internal static void CheckSize(int channels, int sources)
    {
        if (3L * channels * sources > MaxStoredValues)
        {
            throw new InputException(
                $"a lead field of {channels:N0} channels and {sources:N0} sources has {3L * channels * sources:N0} "
                + $"values; the limit is {MaxStoredValues:N0}. Use a coarser source space, such as MNE's ico5.");
        }
    }

    /// <summary>This lead field with its values at hand.</summary>
    /// <param name="storedFiles">Their paths.</param>
    internal LeadField Load(DataShape input, IReadOnlyList<string> storedFiles) =>
        _gain is not null ? this : _stored?.Load(storedFiles) ?? StandardHead.LeadField(input.Channels);

    private static InvalidOperationException NotAtHand() =>
        new("A standard or stored lead field has no values until its step is fitted.");

    private static Point3[] Checked(Point3[] normals) => Array.TrueForAll(normals, normal => normal.IsFinite)
        ? normals
        : throw new InputException("the sources' normals hold NaN or an infinite value. Give zeros for none.");

    private static Point3[] ParseNormals(Node node, int sources)
    {
        var values = node.AsList().Select(item => (item as ScalarNode)?.Number ?? double.NaN).ToArray();
        return values.Length == 3 * sources
            ? Checked([.. values.Chunk(3).Select(normal => Point3.Of(normal))])
            : throw node.Error("a lead field's 'normals' are three numbers for each source.");
    }
}
