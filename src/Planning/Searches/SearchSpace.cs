using System.Text.Json.Nodes;
using SpdBench.Datasets.Numerics;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Planning.Searches;

/// <summary>What a search may try. A point has a coordinate for each dimension.</summary>
internal sealed class SearchSpace : IParameterValue<SearchSpace>
{
    public const int MaxDimensions = 16;

    private SearchSpace(IReadOnlyList<Dimension> dimensions) => Dimensions = dimensions;

    public static JsonObject Schema => new()
    {
        ["type"] = "object",
        ["additionalProperties"] = new JsonObject
        {
            ["type"] = new JsonArray("array", "object"),
            ["properties"] = new JsonObject(NumberRange.Kinds.Select(kind => KeyValuePair.Create(kind, EndsSchema))),
            ["additionalProperties"] = false,
        },
    };

    /// <summary>Sorted by key, so that the order in the file changes nothing.</summary>
    public IReadOnlyList<Dimension> Dimensions { get; }

    /// <summary>The number of points, which may be infinite.</summary>
    public double Size => Dimensions.Aggregate(1.0, (size, dimension) => size * dimension.Size);

    private static JsonNode? EndsSchema => new JsonObject
    {
        ["type"] = "array",
        ["items"] = new JsonObject { ["type"] = "number" },
        ["minItems"] = 2,
        ["maxItems"] = 2,
    };

    public static SearchSpace Parse(Node node)
    {
        var entries = node.AsMap("search.space").Entries;
        if (entries.Count is 0 or > MaxDimensions)
        {
            throw node.Error(
                $"search.space needs from 1 to {MaxDimensions} parameters, such as {{spdnet.lr: {{log: [1e-5, 1]}}}}.");
        }

        var dimensions = entries.Select(Dimension.Parse)
            .OrderBy(dimension => dimension.Key, StringComparer.OrdinalIgnoreCase)
            .ToList();
        foreach (var (first, second) in dimensions.Zip(dimensions.Skip(1)))
        {
            if (first.Key.Equals(second.Key, StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException($"search.space has '{second.Key}' twice.", second.Place);
            }
        }

        return new(dimensions);
    }

    /// <summary>
    /// The dimension that sets this <c>step.parameter</c>, a part of it, or the whole that it is part of.
    /// </summary>
    public Dimension? Touching(string key)
    {
        static bool Holds(string whole, string part) =>
            $"{part}.".StartsWith($"{whole}.", StringComparison.OrdinalIgnoreCase);

        var other = Dimension.Normalize(key);
        return Dimensions.FirstOrDefault(dimension => Holds(dimension.Key, other) || Holds(other, dimension.Key));
    }

    public double[] Draw(RandomState random) => [.. Dimensions.Select(dimension => dimension.Draw(random))];

    /// <summary>One of finitely many points, counted from 0 with the last key varying fastest.</summary>
    public double[] PointAt(int index)
    {
        var point = new double[Dimensions.Count];
        for (var axis = point.Length - 1; axis >= 0; axis--)
        {
            var size = (int)Math.Min(Dimensions[axis].Size, int.MaxValue);
            point[axis] = Dimensions[axis].CoordinateAt(index % size);
            index /= size;
        }

        return point;
    }

    /// <summary>The value of each <c>step.parameter</c>.</summary>
    public MapNode ValuesAt(double[] point) => new(
    [
        .. Dimensions.Zip(point, (dimension, coordinate) =>
            new MapEntry(dimension.Key, dimension.ValueAt(coordinate), dimension.Place)),
    ]);

    public double[] PointOf(JsonObject values) =>
        [.. Dimensions.Select(dimension => dimension.CoordinateOf(values[dimension.Key]))];

    public JsonNode ToJson() =>
        new JsonObject(Dimensions.Select(dimension =>
            KeyValuePair.Create(dimension.Key, (JsonNode?)dimension.ToJson())));
}
