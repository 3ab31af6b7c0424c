using System.Text.Json;
using SpdBench.Datasets;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources.Files;

/// <summary>Reads BIDS's <c>electrodes.tsv</c>, and the <c>coordsystem.json</c> beside it.</summary>
internal static class ElectrodeTable
{
    private const long MaxBytes = 16 << 20;

    /// <summary>The systems with x to the nose and y to the left.</summary>
    private static readonly string[] NoseFirst = ["CTF", "4DBTI", "KITYOKOGAWA", "EEGLAB", "EEGLAB-HJ"];

    /// <summary>Those that are head coordinates.</summary>
    private static readonly string[] RightEarFirst = ["CAPTRAK", "ELEKTANEUROMAG", "NEUROMAGELEKTAMEGIN", "CHIETIITAB"];

    public static WrittenPositions Read(string path, Action<string> warn)
    {
        var sidecar = ReadSidecar(path);
        var system = Text(sidecar, "EEGCoordinateSystem")?.ToUpperInvariant();
        var unit = Text(sidecar, "EEGCoordinateUnits");
        Point3 Turned(Point3 point) => NoseFirst.Contains(system) ? new(-point.Y, point.X, point.Z) : point;

        var table = Table.FromBytes(path, TextFile.ReadBytes(path, MaxBytes), "name", "label");
        Array.ForEach([.. table.Warnings], warn);
        var names = table.Column("name", "label");
        int[] axes = [table.Column("x"), table.Column("y"), table.Column("z")];
        Point3 PositionOf(TableRow row) =>
            Point3.Of(Array.ConvertAll(axes, axis => table.Number(row, axis, double.NaN)));
        var points = table.Rows.Take(2 * DataLimits.MaxChannels).Select(row => row[names].Length > 0
            ? (row[names], Turned(PositionOf(row)))
            : throw table.Error(row, "the electrode has no name."));

        // Landmarks may be given in other coordinates, such as an MRI's voxels.
        var landmarksAreAlike = Text(sidecar, "AnatomicalLandmarkCoordinateSystem")?.ToUpperInvariant() == system
            && Text(sidecar, "AnatomicalLandmarkCoordinateUnits") == unit;
        return new([.. points])
        {
            Unit = unit,
            Others = landmarksAreAlike
                ? [.. LandmarksOf(sidecar).Select(mark => (mark.Name, Turned(mark.Position)))]
                : [],
            AxesAreAssumed = !NoseFirst.Contains(system) && !RightEarFirst.Contains(system),
        };
    }

    /// <summary>The one with the most of the table's entities and no others, such as <c>space-CapTrak</c>.</summary>
    private static JsonElement? ReadSidecar(string table)
    {
        static string[] Entities(string path) => Path.GetFileName(path).Split('_')[..^1];
        static string? Space(string path) =>
            Array.Find(Entities(path), entity => entity.StartsWith("space-", StringComparison.Ordinal));
        var found = Directory.EnumerateFiles(Path.GetDirectoryName(Path.GetFullPath(table))!, "*coordsystem.json")
            .Where(path => !Entities(path).Except(Entities(table)).Any() && Space(path) == Space(table))
            .Order(StringComparer.Ordinal)
            .MaxBy(path => Entities(path).Length);
        try
        {
            return found is null ? null : JsonSerializer.Deserialize<JsonElement>(TextFile.Read(found, MaxBytes));
        }
        catch (JsonException error)
        {
            throw new InputException("this is not valid JSON.", new Place(found!, (int?)error.LineNumber + 1), error);
        }
    }

    private static JsonElement? Property(JsonElement? owner, string key) =>
        owner is { ValueKind: JsonValueKind.Object } map && map.TryGetProperty(key, out var value) ? value : null;

    private static string? Text(JsonElement? sidecar, string key) => Property(sidecar, key)?.ToString().Trim();

    private static IEnumerable<(string Name, Point3 Position)> LandmarksOf(JsonElement? sidecar)
    {
        static double NumberOf(JsonElement item) => LabelText.Number(item.ToString().Trim()) ?? double.NaN;
        return Property(sidecar, "AnatomicalLandmarkCoordinates") is { ValueKind: JsonValueKind.Object } marks
            ? from mark in marks.EnumerateObject()
              where mark.Value.ValueKind == JsonValueKind.Array && mark.Value.GetArrayLength() == 3
              select (mark.Name, Point3.Of([.. mark.Value.EnumerateArray().Select(NumberOf)]))
            : [];
    }
}
