using System.Reflection;
using System.Text.Json;
using SpdBench.Datasets.Files;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Sources;

namespace SpdBench.Models.Configs;

/// <summary>
/// A parameter that users give as a path. Its <c>Parse</c> must refuse a path, and read what <see cref="Inline"/>
/// gives.
/// </summary>
public interface IFileParameter
{
    /// <summary>The file's content, as part of a sweep.</summary>
    static abstract Node Inline(string path);
}

/// <summary>
/// Makes a sweep's models self-contained. For the client alone: servers and workers never open a path that a sweep names.
/// </summary>
public static class SweepInliner
{
    /// <summary>
    /// Replaces each <c>from_moabb</c> by its pipeline and search, and each step parameter that names a file by its content.
    /// A head model is solved; since nobody can be warned here, any doubt about it is an error.
    /// </summary>
    /// <param name="folder">What paths are relative to: the sweep file's folder.</param>
    public static MapNode Inline(MapNode sweep, string folder) => Inline(
        sweep, folder, new LeadFieldResolver(folder, canStore: false, doubt => throw new InputException(doubt)));

    internal static MapNode Inline(MapNode sweep, string folder, LeadFieldResolver leadFields)
    {
        var readers = (from step in StepCatalogue.All
                       from property in step.Type.GetProperties()
                       where property.PropertyType.IsAssignableTo(typeof(IFileParameter))
                       let name = property.GetCustomAttribute<ParameterAttribute>()?.Name
                           ?? JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name)
                       select KeyValuePair.Create($"{step.Name}.{name}", ReaderOf(property.PropertyType)))
            .ToDictionary(StringComparer.OrdinalIgnoreCase);

        Func<ScalarNode, Node> ReaderOf(Type type) => type == typeof(LeadField)
            ? leadFields.ResolvePath
            : path => Open(
                path, folder, type.GetMethod(nameof(IFileParameter.Inline))!.CreateDelegate<Func<string, Node>>());

        Node Walk(Node node, string parent, Func<ScalarNode, Node>? read) => node switch
        {
            ScalarNode path when read is not null && !path.IsNull => read(path),
            ListNode list => new ListNode([.. list.Items.Select(item => Walk(item, parent, read))], list.Place),
            MapNode map => new MapNode(
                [.. leadFields.ResolveKeys(map, parent).Entries.Select(entry => WalkEntry(entry, parent))], map.Place),
            _ => node,
        };

        MapEntry WalkEntry(MapEntry entry, string parent)
        {
            var read = readers.GetValueOrDefault(entry.Key) ?? readers.GetValueOrDefault($"{parent}.{entry.Key}");
            return entry with { Value = Walk(entry.Value, entry.Key, read) };
        }

        Node WithMoabb(Node config) =>
            config is MapNode entry && entry["from_moabb"] is { } path ? FromMoabb(entry, path, folder) : config;

        if (sweep["configs"] is { IsNull: false } configs)
        {
            var inlined = new ListNode([.. configs.AsList().Select(WithMoabb)], configs.Place);
            var entries = sweep.Entries.Select(entry => entry.Value == configs ? entry with { Value = inlined } : entry);
            sweep = new MapNode([.. entries], sweep.Place);
        }

        return (MapNode)Walk(sweep, "", null);
    }

    private static MapNode FromMoabb(MapNode entry, Node path, string folder)
    {
        if ((entry["pipeline"] ?? entry["preset"]) is { } other)
        {
            throw other.Error(
                "a configuration has one of 'pipeline', 'preset' and 'from_moabb'. "
                + "Change MOABB's pipeline with 'set' or 'classifier'.");
        }

        var moabb = Open(path, folder, MoabbPipeline.Read);
        var tuning = new TuneRequest(entry["tune"]);
        var merged = moabb.With(entry.Without("from_moabb"));
        return tuning.IsOn && moabb["tune"] is MapNode search ? merged.With("tune", search.With(tuning.Settings)) : merged;
    }

    private static T Open<T>(Node path, string folder, Func<string, T> read) =>
        InputException.At(path.Place, () => read(UserPath.Resolve(path.AsText("a file's path"), folder)));
}
