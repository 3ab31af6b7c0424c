using System.Text.Json.Nodes;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Sweeps;

namespace SpdBench.Planning.Documents;

/// <summary>
/// Turns a protocol with a list under <c>calibration</c> or <c>train_size</c> into one for each amount.
/// </summary>
internal static class CurvePoints
{
    /// <summary>
    /// The data set as it is tested: once, or at each point of its curve, from the least data to the most.
    /// </summary>
    public static IEnumerable<DatasetEntry> Of(DatasetEntry entry) => entry.Protocol switch
    {
        // Every point is tested on the same samples, so that only the training differs.
        { Calibration: { Count: > 1 } trials } protocol => trials.Order().Select(count => At(
            entry,
            new(entry.Title, CurveAxis.Calibration, count),
            new() { ["calibration"] = count, ["reserve"] = protocol.Reserve ?? trials.Max() })),
        { TrainSize: { Count: > 1 } sizes } => sizes.Order().Select(size => At(
            entry, new(entry.Title, CurveAxis.TrainSize, size), new() { ["train_size"] = size })),
        _ => [entry.Tested(entry.Title, entry.Protocol, null)],
    };

    private static DatasetEntry At(DatasetEntry entry, CurvePlace place, JsonObject changes)
    {
        var keys = Node.FromJson(ParameterSet.ToJson(entry.Protocol!)).AsMap("protocol");
        var protocol = ParameterSet.Bind<Protocol>(keys.With(Node.FromJson(changes).AsMap("protocol")), "protocol");
        return entry.Tested($"{entry.Title}, {place.Text}", protocol, place);
    }
}
