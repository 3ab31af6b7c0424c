using System.Text.RegularExpressions;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;

namespace SpdBench.Models.Networks.Layers;

[Layer("bands", "Parts the rows that a list of filters has stacked, giving bands × channels × times.", LayerKind.Signals)]
internal sealed partial class Bands : Layer
{
    [Parameter("How many bands the rows hold, one after another; those of the data set's filter unless given.", Min = 1)]
    public int? Count { get; init; }

    /// <summary>Null unless the channels' names end in bands, as a data set's list of filters makes them.</summary>
    private static int? CountIn(DataShape data)
    {
        var bands = data.Channels?.Select(name => BandSuffix().Match(name).Value).ToList();
        if (bands is null || bands.Contains(""))
        {
            return null;
        }

        // After channels were picked, the bands may no longer be blocks of one size.
        var count = bands.Distinct().Count();
        var blocks = bands.Chunk(bands.Count / count).ToList();
        return blocks.Count == count && blocks.TrueForAll(block => block.All(band => band == block[0])) ? count : null;
    }

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var rows = input.Dims[^2];
        var named = context.Data is { } data && data.Dims[0] == rows ? CountIn(data) : null;
        var count = Count ?? named ?? 0;
        context.Require(
            count > 0,
            "cannot tell the bands. Give the data set a list of them, as in filter: [[4, 8], [8, 12]], or set network.bands.count.");
        context.Require(rows % count == 0, $"has {count} bands, which must divide the {rows} rows of {input}.");
        if (named is not null && named != count)
        {
            context.Warn($"has the count {count}, but the data set's filter makes {named} bands.");
        }

        var output = input.WithLast(2, count, rows / count, input.Last);
        return new(output, (x, _) => x.reshape([x.shape[0], .. output.Dims]));
    }

    [GeneratedRegex(@" \S+ Hz$", RegexOptions.RightToLeft)]
    private static partial Regex BandSuffix();
}
