using SpdBench.Datasets.Files;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Models.Sources;

/// <summary>A lead field that a sweep refers to by hash. It must be stored before the sweep is sent.</summary>
/// <param name="Name">What the list of stored data calls it.</param>
internal sealed record OutgoingLeadField(string Name, string Hash, LeadField Content)
{
    public IReadOnlyList<KeyValuePair<string, string>> Description { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public void Write(Stream stream) => StoredLeadField.Write(stream, Content);
}

/// <summary>On the client, turns the files of <c>sources</c> into a <c>lead_field</c> that names none.</summary>
/// <param name="folder">What paths are relative to.</param>
/// <param name="canStore">If not, lead fields go inside the document, and must be small.</param>
internal sealed class LeadFieldResolver(string folder, bool canStore, Action<string> warn)
{
    private const string Step = "sources";
    private const string Key = "lead_field";

    /// <summary>Configurations often share a head, and solving one takes seconds.</summary>
    private readonly Dictionary<string, Node> _resolved = [];
    private readonly List<OutgoingLeadField> _outgoing = [];

    public IReadOnlyList<OutgoingLeadField> Outgoing => _outgoing;

    /// <summary>Puts <c>lead_field</c> in the place of a head model's keys, if the mapping has any.</summary>
    /// <param name="parent">The key above it. Except under <c>sources</c>, they are written <c>sources.bem</c>.</param>
    public MapNode ResolveKeys(MapNode map, string parent)
    {
        var prefix = parent.Equals(Step, StringComparison.OrdinalIgnoreCase) ? "" : $"{Step}.";
        string[] keys = [.. RegionSources.HeadKeys.Select(key => prefix + key)];
        var written = map.Entries.Where(entry => keys.Contains(entry.Key, StringComparer.OrdinalIgnoreCase)).ToList();
        if (written.Count == 0)
        {
            return map;
        }

        var own = new MapNode(written.ConvertAll(entry => entry with { Key = entry.Key[prefix.Length..] }), map.Place);
        var files = ParameterSet.Bind<RegionSources>(own, Step).HeadFiles;
        if (!files.NamesAnything && !files.HasSphere)
        {
            return map;
        }

        if (map[prefix + Key] is { } also)
        {
            throw also.Error(
                "sources has a 'lead_field' or a head model, not both. To give a -fwd.fif regions, name it under "
                + "'forward', beside 'annot'.");
        }

        var leadField = files.NamesAnything
            ? Once(own, () => Compute(Located(files)))
            : new ScalarNode(LeadField.StandardName, place: map.Place);
        return map.Without(keys).With(prefix + Key, leadField);
    }

    /// <summary>Resolves the value of <c>lead_field</c>.</summary>
    public Node ResolvePath(ScalarNode name) => name.Text == LeadField.StandardName ? name : Once(name, () =>
    {
        var path = UserPath.Resolve(name.Text, folder);
        if (FileKinds.Has(path, ".fif"))
        {
            return Compute(new() { Forward = path });
        }

        // A small export travels as it always has, since that form is part of its runs' identities.
        var leadField = LeadField.Read(path);
        var staysInside = leadField.Normals is null && leadField.Gain.Values.Length <= LeadField.MaxValues;
        return InputException.At(
            new Place(path), () => staysInside ? Node.FromJson(leadField.ToJson()) : Send(path, leadField, [], []));
    });

    private Node Once(Node written, Func<Node> resolve)
    {
        var key = written.ToJson()!.ToJsonString();
        if (!_resolved.TryGetValue(key, out var resolved))
        {
            _resolved[key] = resolved = InputException.At(written.Place, resolve);
        }

        return resolved;
    }

    private HeadFiles Located(HeadFiles files)
    {
        string? Locate(string? path) => path is null ? null : UserPath.Resolve(path, folder);
        return files with
        {
            Bem = Locate(files.Bem),
            Sources = Locate(files.Sources),
            Electrodes = Locate(files.Electrodes),
            Trans = files.Trans == HeadFiles.Identity ? files.Trans : Locate(files.Trans),
            Annot = [.. files.Annot.Select(path => UserPath.Resolve(path, folder))],
            Forward = Locate(files.Forward),
        };
    }

    private Node Compute(HeadFiles files)
    {
        var warnings = new List<string>();
        var solution = ForwardSolution.Of(files, text =>
        {
            warnings.Add(text);
            warn(text);
        });
        var path = files.Forward ?? files.Bem ?? files.Electrodes!;
        return Send(path, solution.LeadField, solution.Description, warnings);
    }

    private Node Send(
        string path,
        LeadField leadField,
        IReadOnlyList<KeyValuePair<string, string>> description,
        IReadOnlyList<string> warnings)
    {
        if (!canStore)
        {
            return Node.FromJson(leadField.ToJson());
        }

        const int LongestName = 100;
        var stored = StoredLeadField.Of(leadField);
        if (!_outgoing.Exists(other => other.Hash == stored.Hash))
        {
            var file = string.Concat(Path.GetFileName(path).Take(LongestName));
            _outgoing.Add(new($"lead field of {file}", stored.Hash, leadField)
            {
                Description = description,
                Warnings = warnings,
            });
        }

        return Node.FromJson(stored.ToJson());
    }
}
