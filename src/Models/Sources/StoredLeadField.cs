using System.Security.Cryptography;
using System.Text.Json.Nodes;
using SpdBench.Datasets;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Stored;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources;

/// <summary>
/// What a sweep says of a lead field that travels as a file. The file has the stored form of a data set, so it is
/// uploaded, kept, fetched and deleted as one. Each source is a sample: its gains along x, y and z, then its normal.
/// Its region is its class.
/// </summary>
internal sealed record StoredLeadField(string Hash, LeadFieldOutline Outline)
{
    /// <summary>Servers and workers find the files that a job needs by this key.</summary>
    public const string HashKey = "stored_lead_field";

    public static StoredLeadField Of(LeadField leadField)
    {
        using var hash = SHA256.Create();
        using (var stream = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))
        {
            Write(stream, leadField);
        }

        return new(Convert.ToHexStringLower(hash.Hash!), leadField.Outline!);
    }

    public static void Write(Stream stream, LeadField leadField)
    {
        var classes = leadField.Regions.Distinct().Order(StringComparer.Ordinal).ToArray();
        int LabelOf(string region) => Array.BinarySearch(classes, region, StringComparer.Ordinal);
        var labels = new SampleLabels(leadField.Regions.Count)
        {
            Classes = classes,
            Labels = [.. leadField.Regions.Select(LabelOf)],
        };
        var gains = leadField.Gain.Transposed();
        var samples = new DenseMatrix(labels.Count, (3 * gains.Columns) + 3);
        for (var source = 0; source < labels.Count; source++)
        {
            gains.Values.AsSpan(3 * source * gains.Columns, 3 * gains.Columns).CopyTo(samples.Row(source));
            leadField.Normals?[source].ToArray().CopyTo(samples.Row(source)[^3..]);
        }

        var shape = DataShape.Vectors(samples.Columns) with { Channels = leadField.Channels };
        DatasetFile.Write(stream, new Dataset(new SampleSet(shape, samples.Values, labels)));
    }

    public static StoredLeadField Parse(MapNode map)
    {
        map.Allow("key of a stored lead field", HashKey, "rows", "channels", "regions", "normals");
        string[]? Texts(string key) =>
            map[key] is { IsNull: false } list ? [.. list.AsList().Select(item => item.AsText(key))] : null;
        var channels = Texts("channels");
        return map.Entries.FirstOrDefault(entry => entry.Key == HashKey)?.Value is ScalarNode { Text.Length: 64 } hash
            && hash.Text.All(char.IsAsciiHexDigitLower)
            && (map["rows"] as ScalarNode)?.Number is >= 1 and <= int.MaxValue and var rows
            && (channels is null || channels.Length == rows)
            && Texts("regions") is [_, ..] regions
            && Enum.TryParse<NormalCoverage>(map["normals"]?.AsText("normals"), ignoreCase: true, out var normals)
                ? new(hash.Text, new((int)rows, channels, regions, normals))
                : throw map.Error("this is not a stored lead field as the spdbench command describes one.");
    }

    public JsonObject ToJson() => new()
    {
        ["channels"] = LeadField.ToJson(Outline.Channels),
        ["normals"] = Outline.Normals.ToString().ToLowerInvariant(),
        ["regions"] = LeadField.ToJson(Outline.RegionNames),
        ["rows"] = Outline.Rows,
        [HashKey] = Hash,
    };

    /// <exception cref="IOException">This machine's copy is missing or damaged.</exception>
    /// <exception cref="InputException">The file is not what the sweep says that it is.</exception>
    public LeadField Load(IReadOnlyList<string> paths)
    {
        using var file = Open(paths.FirstOrDefault(path => Path.GetFileName(path) == Hash));
        var (shape, labels, _, _) = file.Info;
        var mismatch = new InputException($"the stored file {Hash} is not the lead field that the sweep describes.");
        if (shape.Kind != DataKind.Vectors || shape.Size != (3L * Outline.Rows) + 3 || labels.Labels is null)
        {
            throw mismatch;
        }

        LeadField.CheckSize(Outline.Rows, labels.Count);
        var gains = new DenseMatrix(3 * labels.Count, Outline.Rows);
        var normals = new Point3[labels.Count];
        for (var source = 0; source < labels.Count; source++)
        {
            file.Samples[source][..^3].CopyTo(gains.Values.AsSpan(3 * source * gains.Columns));
            normals[source] = Point3.Of(file.Samples[source][^3..]);
        }

        var regions = Array.ConvertAll(labels.Labels, label => labels.Classes[label]);
        var leadField = new LeadField(gains.Transposed(), regions, shape.Channels) { Normals = normals };
        return JsonNode.DeepEquals((this with { Outline = leadField.Outline! }).ToJson(), ToJson())
            ? leadField
            : throw mismatch;
    }

    private MappedDataset Open(string? path)
    {
        try
        {
            return DatasetFile.Open(path ?? throw new IOException($"the stored lead field {Hash} is not at hand."));
        }
        catch (InputException error)
        {
            throw new IOException(error.Message, error);
        }
    }
}
