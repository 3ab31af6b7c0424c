using System.Text.RegularExpressions;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning.Documents;

/// <summary>Values for some <c>step.parameter</c>s, each combination of which is a configuration of its own.</summary>
internal sealed partial class Grid
{
    private const int MaxKeys = 32;

    private readonly MapNode _axes;

    public Grid(MapNode axes)
    {
        _axes = axes;
        SweepLimits.Check(axes.Entries.Count, MaxKeys, "parameters in one grid", axes.Place);
        if (axes.Entries.FirstOrDefault(axis => axis.Value.AsList().Count == 0) is { } empty)
        {
            throw new InputException($"the grid has no values for '{empty.Key}'.", empty.Place);
        }
    }

    /// <summary>The number of points, which may be past any integer.</summary>
    public double Size => _axes.Entries.Aggregate(1.0, (size, axis) => size * axis.Value.AsList().Count);

    /// <summary>In the order written, the last key varying fastest. An empty grid has one empty point.</summary>
    public IEnumerable<MapNode> Points => _axes.Entries.Aggregate(
        (IEnumerable<MapNode>)[MapNode.Empty],
        (heads, axis) => heads.SelectMany(head => axis.Value.AsList().Select(value => head.With(axis.Key, value))));

    /// <summary>
    /// Puts a point's values in for <c>{step.parameter}</c>, and appends those that vary and the name leaves out.
    /// </summary>
    public string NameOf(string template, MapNode point, Place? place)
    {
        var named = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var name = Placeholder.Replace(template, match =>
        {
            var key = match.Groups[1].Value;
            named.Add(key);
            return Show(
                point[key]
                    ?? throw new InputException(
                        Names.Unknown("grid key in the name", key, point.Entries.Select(entry => entry.Key)),
                        place));
        });
        var rest = point.Entries.Where(entry => !named.Contains(entry.Key) && _axes[entry.Key]!.AsList().Count > 1)
            .Select(entry => $"{entry.Key}={Show(entry.Value)}")
            .ToList();
        return Names.Checked("a configuration's name", rest.Count == 0 ? name : $"{name} ({string.Join(", ", rest)})", place);
    }

    [GeneratedRegex(@"\{\s*([A-Za-z_]\w*(?:\.\w+)+)\s*\}")]
    private static partial Regex Placeholder { get; }

    private static string Show(Node value) => value switch
    {
        ScalarNode scalar => scalar.Text,
        ListNode list => $"[{string.Join(", ", list.Items.Select(Show))}]",
        MapNode map when map[StoredInputs.LeadFieldKey] is ScalarNode { Text.Length: 64 } hash => hash.Text[..12],
        _ => $"{{{string.Join(", ", ((MapNode)value).Entries.Select(entry => $"{entry.Key}: {Show(entry.Value)}"))}}}",
    };
}
