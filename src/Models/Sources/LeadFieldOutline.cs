using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources;

/// <summary>Which of a lead field's sources have a normal to the cortex.</summary>
internal enum NormalCoverage
{
    None,
    Some,
    All,
}

/// <summary>All that planning needs to know of a lead field.</summary>
/// <param name="Channels">The names of its rows, if it has them.</param>
internal sealed record LeadFieldOutline(
    int Rows, IReadOnlyList<string>? Channels, IReadOnlyList<string> RegionNames, NormalCoverage Normals)
{
    public static NormalCoverage CoverageOf(IReadOnlyList<Point3>? normals) =>
        normals is null || normals.All(normal => normal == default) ? NormalCoverage.None
        : normals.Contains(default) ? NormalCoverage.Some
        : NormalCoverage.All;

    /// <summary>The rows of the data's channels, in the data's order.</summary>
    public int[] RowsOf(DataShape input)
    {
        if (Channels is null || input.Channels is null)
        {
            return Rows == input.Dims[0]
                ? [.. Enumerable.Range(0, Rows)]
                : throw new InputException(
                    $"the lead field has {Rows} rows, and the data have {input.Dims[0]} channels. Name the channels "
                    + "in both, or give the data's channels only, in their order.");
        }

        var find = ChannelNames.Finder(Channels);
        return [.. input.Channels.Select(name => find(name) ?? throw new InputException(
            $"the lead field has no row for channel '{name}'; it has {LabelText.List(Channels)}. Leave the channel "
            + "out with the data set's 'channels' or 'bads'."))];
    }
}
