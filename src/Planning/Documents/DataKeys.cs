using System.Text.Json.Nodes;
using SpdBench.Datasets;
using SpdBench.Datasets.Catalogue;
using SpdBench.Inputs.Parameters;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning.Documents;

/// <summary>A data set's keys as JSON, by what they decide.</summary>
internal static class DataKeys
{
    private static readonly string[] Preparing =
        ["connectome", "radar", "reference", "resample", "filter", "notch", "ica", "every", "whole_events", "window", "baseline"];

    private static readonly string[] Choosing =
        ["channels", "bads", "events", "events_by_file", "events_from", "event_column", "event_steps", "event_mask", "on_invalid"];

    /// <summary>Those that are not at their defaults, in the order of the manual.</summary>
    public static JsonObject Given(DatasetSpec spec) => Only(spec, ParameterSet.Keys(typeof(DatasetSpec)));

    /// <inheritdoc cref="Sweeps.OutlineDataset.Preparation"/>
    public static JsonObject? Preparation(DatasetSpec spec) =>
        spec.IsUploaded ? null : Only(LocalCopy.Completed(spec), Preparing);

    /// <inheritdoc cref="Sweeps.OutlineDataset.Origin"/>
    public static string Origin(DatasetSpec spec) =>
        Identity.Of(Only(spec, ParameterSet.Keys(typeof(DatasetSpec)).Except(Preparing).Except(Choosing)).ToJsonString());

    /// <summary>The same for data sets that are read from the same files, whatever each picks from them.</summary>
    public static string Files(DatasetSpec spec) => Only(spec, ["files", "source", "generator"]).ToJsonString();

    /// <summary>Canonical keys as a person would write them: the kind first, and none that is empty.</summary>
    public static JsonObject Brief(JsonObject keys) => new(
        from key in keys
        where key.Value is not (null or JsonArray { Count: 0 })
        orderby key.Key != "kind"
        select KeyValuePair.Create(key.Key, key.Value is JsonObject inner ? Brief(inner) : key.Value?.DeepClone()));

    private static JsonObject Only(DatasetSpec spec, IEnumerable<string> keys)
    {
        var all = ParameterSet.ToJson(spec);
        return new(keys.Intersect(spec.GivenKeys).Select(key => KeyValuePair.Create(key, all[key]?.DeepClone())));
    }
}
