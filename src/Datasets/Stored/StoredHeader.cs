using System.Text.Json;
using System.Text.Json.Serialization;
using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Stored;

/// <summary>
/// The JSON at the head of a stored data set. Its bytes are part of every run's identity, so names and order must not
/// change.
/// </summary>
internal sealed record StoredHeader(DataKind Kind, int[] Dims, int Count, bool Generated, string[] Classes, int[][] Copies)
{
    public double? SamplingRate { get; init; }

    public double StartTime { get; init; }

    public string[]? Channels { get; init; }

    public int[]? Labels { get; init; }

    public double[]? Targets { get; init; }

    public double[]? Weights { get; init; }

    public string[]? Subjects { get; init; }

    public string[]? Sessions { get; init; }

    public string[]? Splits { get; init; }

    public string[]? Recordings { get; init; }

    public static byte[] Encode(DatasetInfo info)
    {
        var shape = info.Shape;
        var labels = info.Labels;
        int[][] copies = [.. info.Copies.OrderBy(copy => copy.Key).Select(copy => new[] { copy.Key, copy.Value })];
        var header = new StoredHeader(shape.Kind, [.. shape.Dims], labels.Count, info.Generated, [.. labels.Classes], copies)
        {
            SamplingRate = shape.SamplingRate,
            StartTime = shape.StartTime + 0.0,
            Channels = shape.Channels?.ToArray(),
            Labels = labels.Labels,
            Targets = labels.Targets,
            Weights = labels.Weights,
            Subjects = labels.Subjects,
            Sessions = labels.Sessions,
            Splits = labels.Splits,
            Recordings = labels.Recordings,
        };
        return JsonSerializer.SerializeToUtf8Bytes(header, HeaderJson.Default.StoredHeader);
    }

    public static DatasetInfo Decode(byte[] json)
    {
        StoredHeader? header;
        try
        {
            header = JsonSerializer.Deserialize(json, HeaderJson.Default.StoredHeader);
        }
        catch (JsonException)
        {
            header = null;
        }

        return header is not null && header.ShapeIsSound() && header.LabelsAreSound()
            ? header.ToInfo()
            : throw ByteReader.Damaged("its header does not describe a data set");
    }

    private bool ShapeIsSound() =>
        (Kind, Dims) switch
        {
            (DataKind.Matrices, [var n, var m]) => n == m,
            (DataKind.MatricesPerFrequency, [_, var n, var m]) => n == m,
            (DataKind.Signals or DataKind.UnequalSignals, [_, _]) or (DataKind.Vectors, [_]) => true,
            (DataKind.SleepEpochs, [_, _, _]) => SamplingRate is not null,
            _ => false,
        }
        && Dims.All(length => length > 0)
        && DataLimits.ArraySize([.. Dims]) > 0
        && SamplingRate is null or (> 0 and < double.PositiveInfinity)
        && double.IsFinite(StartTime)
        && (Channels is null || (Channels.All(name => name is not null) && (!NamesRows() || Channels.Length == Dims[0])));

    private bool NamesRows() => Kind is DataKind.Signals or DataKind.UnequalSignals or DataKind.Matrices;

    private bool LabelsAreSound()
    {
        bool Fits<T>(T[]? column, Func<T, bool> sound) => column is null || (column.Length == Count && column.All(sound));
        return Count is > 0 and <= DataLimits.MaxSamples
            && (Classes.Length > 0 ? Labels is not null && Targets is null : Targets is not null && Labels is null)
            && Classes.OfType<string>().Distinct().Count() == Classes.Length
            && Fits(Labels, label => label >= 0 && label < Classes.Length)
            && Fits(Targets, double.IsFinite)
            && Fits(Weights, weight => double.IsFinite(weight) && weight >= 0)
            && Fits(Splits, split => split is "train" or "val" or "test")
            && new[] { Subjects, Sessions, Recordings }.All(column => Fits(column, name => name is not null))
            && Copies.All(copy => copy is [var row, >= 0 and var first] && first < row && row < Count)
            && Copies.DistinctBy(copy => copy[0]).Count() == Copies.Length;
    }

    private DatasetInfo ToInfo() => new(
        new DataShape(Kind, Dims) { SamplingRate = SamplingRate, StartTime = StartTime, Channels = Channels },
        new SampleLabels(Count)
        {
            Classes = Classes,
            Labels = Labels,
            Targets = Targets,
            Weights = Weights,
            Subjects = Subjects,
            Sessions = Sessions,
            Splits = Splits,
            Recordings = Recordings,
        },
        Generated,
        Copies.ToDictionary(copy => copy[0], copy => copy[1]));
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(StoredHeader))]
internal sealed partial class HeaderJson : JsonSerializerContext;
