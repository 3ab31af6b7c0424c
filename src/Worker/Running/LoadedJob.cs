using System.Text.Json;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Datasets.Stored;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Tuning;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Worker.Running;

/// <summary>A job made ready to run: its data mapped, and already through the steps that every run of it shares.</summary>
internal sealed class LoadedJob : IDisposable
{
    private readonly MappedDataset _data;
    private readonly BoundProtocol _protocol;

    public LoadedJob(string json, string dataPath, string derivedFolder)
    {
        var spec = Sweeps.Json.Read<JobSpec>(json);
        Json = json;
        TuneMetric = spec.TuneMetric;
        Trial = spec.Trial;
        SplitKey = spec.DataHash + spec.Protocol.ToJsonString();
        var shuffle = spec.Protocol[LabelShuffle.Key];
        spec.Protocol.Remove(LabelShuffle.Key);
        _protocol = new(ParameterSet.Bind<Protocol>(Node.FromJson(spec.Protocol), "protocol"), spec.Together, spec.TimeOrder);
        Tune = spec.Tune is null ? null : TuneSpec.Parse(Node.FromJson(spec.Tune));

        var whole = WholeFit.PipelineOf(spec);
        var shared = Tuner.SharedSteps(whole, Tune);
        var derived = shared == 0 ? null : DerivedData.Ensure(derivedFolder, spec.DataHash, dataPath, whole.Take(shared));
        (_data, Pipeline) = derived is null
            ? (DatasetFile.Open(dataPath), whole)
            : (DatasetFile.Open(derived), whole.Skip(shared));
        Samples = shuffle.Deserialize<LabelShuffle>(Sweeps.Json.Options) is { } rule
            ? _data.Samples.WithLabels(rule.Apply(_data.Samples.Labels, _protocol.Protocol))
            : _data.Samples;
    }

    public string Json { get; }

    /// <summary>In a permutation test, with shuffled labels.</summary>
    public SampleSet Samples { get; }

    /// <summary>The steps that are left to fit.</summary>
    public PipelineSpec Pipeline { get; }

    public TuneSpec? Tune { get; }

    public string? TuneMetric { get; }

    public TrialSpec? Trial { get; }

    /// <summary>The same for jobs that split the same data in the same way.</summary>
    public string SplitKey { get; }

    public IReadOnlyList<Fold> Folds(uint seed) => _protocol.Split(Samples.Labels, seed).Folds;

    /// <summary>The outer fold itself; or for a trial its inner fold, which has none of the outer fold's test rows.</summary>
    public Fold Narrow(Fold outer) => Trial is { } trial
        ? new TrialSplitter(_protocol, Samples.Labels, Samples.Shape.Kind)
            .Split(outer, trial.Folds, Enum.Parse<TuneGroups>(trial.Groups, ignoreCase: true))[trial.InnerFold]
        : outer;

    public void Dispose() => _data.Dispose();
}
