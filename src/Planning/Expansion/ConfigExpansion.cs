using SpdBench.Datasets.Stored;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Configs;
using SpdBench.Models.External;
using SpdBench.Models.Pipelines;
using SpdBench.Planning.Documents;
using SpdBench.Planning.Searches;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Planning.Expansion;

/// <summary>
/// Turns a sweep's <c>configs</c> into named configurations with every default filled in, and notes what they need of a worker.
/// </summary>
/// <param name="offered">
/// The external programs that workers have: each name with its different digests. Null if none will be run.
/// </param>
internal sealed class ConfigExpansion(
    IReadOnlyList<ConfigEntry> entries,
    ILookup<string, string>? offered,
    CancellationToken cancellation)
{
    private double _configurations;
    private double _candidates;
    private double _bytes;

    public SortedDictionary<string, int> Steps { get; } = new(StringComparer.Ordinal);

    public SortedDictionary<string, string> Programs { get; } = new(StringComparer.Ordinal);

    /// <summary>How long one core would need for each configuration.</summary>
    public List<(string Dataset, string Config, double DaysPerSample)> Durations { get; } = [];

    /// <summary>The search of each configuration that has one.</summary>
    public Dictionary<(string Dataset, string Config), CheckedSearch> Searches { get; } = [];

    public Dictionary<(string Dataset, string Config), TestSampleUse> TestSampleUses { get; } = [];

    /// <param name="protocolBytes">The size of the protocol, which is stored with each configuration.</param>
    public IEnumerable<OutlineConfig> For(
        DatasetEntry dataset, DatasetInfo data, int protocolBytes, TransferCheck transfer)
    {
        var names = new HashSet<string>();
        foreach (var entry in entries.Where(entry => entry.Datasets.Contains(dataset.Written)))
        {
            var models = ModelConfig.Resolve(entry.Node, dataset.Defaults, data.Shape, data.Labels);
            if (dataset.Curve is { Over: CurveAxis.Calibration, Amount: 0 }
                && models.Any(model => model.Pipeline.CalibratedSteps.Any()))
            {
                continue;
            }

            CountIn(entry, models);
            foreach (var (model, point) in models.SelectMany(model => entry.Grid.Points.Select(point => (model, point))))
            {
                cancellation.ThrowIfCancellationRequested();
                _bytes += protocolBytes;
                var name = entry.NameOf(model, point, amongSeveral: models.Count > 1);
                yield return names.Add(PaperTable.Key(name))
                    ? Describe(
                        name,
                        model with { Pipeline = WithDigest(model.Pipeline.With(point)) },
                        dataset.Name,
                        data,
                        transfer,
                        entry)
                    : throw entry.Node.Error($"two configurations are named '{name}'. Give each a name of its own.");
            }
        }
    }

    private void CountIn(ConfigEntry entry, IReadOnlyList<ModelConfig> models)
    {
        _configurations += entry.Grid.Size * models.Count;
        _candidates += entry.Grid.Size * models.Sum(model =>
            Math.Min(model.Tune?.Grid.Size ?? 0, Models.Tuning.TuneSpec.MaxCandidates));
        _candidates += entry.Grid.Size * models.Count * (entry.Search is { } search ? SpaceCheck.Count(search.Space) : 0);
        SweepLimits.Check(_configurations, SweepLimits.Configurations, "configurations", entry.Node.Place);
        SweepLimits.Check(_candidates, SweepLimits.Candidates, "candidates in its searches", entry.Node.Place);
    }

    private OutlineConfig Describe(
        string name, ModelConfig model, string dataset, DatasetInfo data, TransferCheck transfer, ConfigEntry entry)
    {
        var place = entry.Node.Place;
        if (model.Tune?.Grid.Keys.FirstOrDefault(key =>
            key.Replace(" ", "").ToLowerInvariant() is "external.program" or "external.digest") is { } pinned)
        {
            throw new InputException(
                $"a search cannot vary {pinned}, since a run is tied to one program. Put it under 'grid'.",
                place);
        }

        try
        {
            if (entry.Search is { } settings)
            {
                var searched = CheckSearch(settings, model, data, entry.Node["search"]!.Place);
                transfer.Run(model with { Pipeline = searched.Example });
                Searches[(dataset, name)] = searched;
            }
            else
            {
                model.Check(data.Shape, data.Labels);
                transfer.Run(model);
            }
        }
        catch (InputException error)
        {
            throw new InputException($"'{name}' on {dataset}: {error.Problem}", error.Place ?? place, error);
        }

        var text = model.Pipeline.ToJson().ToJsonString();
        _bytes += text.Length;
        SweepLimits.Check(_bytes, SweepLimits.ConfigurationBytes, "bytes or more of configurations", place);
        var steps = Json.Read<List<StepSpec>>(text);
        steps.ForEach(step => Steps[step.Name] = step.Version);
        var search = Searches.GetValueOrDefault((dataset, name));
        var network = NetworkOutline.Of(search is null ? model : model with { Pipeline = search.Example }, data);
        Durations.Add((dataset, name, network.DaysPerSample));
        TestSampleUses[(dataset, name)] = search?.UsesTestSamples ?? model.UsesTestSamples;
        return new OutlineConfig(name, steps, model.Tune?.ToJson()) { Layers = network.Layers, Search = search?.Json };
    }

    private CheckedSearch CheckSearch(SearchSettings settings, ModelConfig model, DatasetInfo data, Place? place)
    {
        if (model.Tune is not null)
        {
            throw new InputException("a configuration has 'tune' or 'search', not both. Give it 'tune: false'.", place);
        }

        var search = new CheckedSearch(settings, model.Pipeline, data, place, cancellation);
        return search.Example.CalibratedSteps.FirstOrDefault() is { } step
            ? throw new InputException(
                $"{step.Name()} adapts to the test subject, and a search validates on other subjects. Use 'tune'.", place)
            : search;
    }

    /// <summary>The digest of an external program's files makes them part of the run's identity.</summary>
    private PipelineSpec WithDigest(PipelineSpec pipeline)
    {
        var last = pipeline.Steps[^1];
        while (last.Nested is { } inner)
        {
            last = inner.Steps[^1];
        }

        if (offered is null || last is not { Name: ExternalModel.StepName } step || step.Build() is not ExternalModel external)
        {
            return pipeline;
        }

        var digest = external.Digest ?? offered[external.Program].ToList() switch
        {
            [var only] => only,
            [] => throw new InputException(
                $"{Names.Unknown("program", external.Program, offered.Select(program => program.Key))} Programs are named by a "
                + "worker's --programs FILE, and that worker must be up.",
                step.Place),
            var several => throw new InputException(
                $"workers have different files for the program '{external.Program}'. "
                + $"Make them the same, or choose with 'digest': {string.Join(", ", several)}.",
                step.Place),
        };
        Programs[external.Program] = digest;
        return pipeline.With($"{ExternalModel.StepName}.digest", new ScalarNode(digest, quoted: true));
    }
}
