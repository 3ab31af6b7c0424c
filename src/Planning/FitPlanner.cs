using SpdBench.Datasets;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Splits;
using SpdBench.Datasets.Stored;
using SpdBench.Inputs;
using SpdBench.Planning.Documents;
using SpdBench.Planning.Expansion;
using SpdBench.Planning.Searches;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Planning;

/// <summary>One configuration of a sweep, to be trained on all of one data set.</summary>
/// <param name="Search">Null unless a search must first choose its parameters.</param>
internal sealed record FitPlan(string Config, JobSpec Job, PlannedSearch? Search);

/// <summary>Finds what <c>fit</c> is to train.</summary>
internal sealed class FitPlanner
{
    private readonly SweepFile _file;
    private readonly DatasetEntry _entry;
    private readonly string _folder;

    /// <param name="dataset">Null if the sweep has only one.</param>
    public FitPlanner(SweepPackage package, string? dataset)
    {
        _file = package.Inlined;
        _folder = package.Folder;
        _entry = Choose("data set", "--dataset", dataset, _file.Datasets, entry => entry.Name);
    }

    public string Sweep => _file.Name;

    public string Dataset => _entry.Name;

    /// <summary>What its <c>source</c> says, if the data are stored already; else null.</summary>
    public string? Upload => _entry.Spec.IsUploaded ? _entry.Spec.Source : null;

    public uint FirstSeed => (uint)_file.Settings.Seeds.Values[0];

    public Task<PreparedDataset> ReadAsync(DatasetPackager packager, CancellationToken cancellation) =>
        InputException.AtAsync(_entry.Node.Place, () => packager.PrepareAsync(_entry.Spec, _folder, cancellation));

    public Preparation? PreparationOf(string downloadFolder) =>
        Preparation.Of(_entry.Spec, new LoadContext { BaseFolder = _folder, DownloadFolder = downloadFolder });

    /// <param name="config">Null if the data set has only one.</param>
    public FitPlan Plan(string? config, string hash, string path, string cacheFolder, CancellationToken cancellation)
    {
        var info = DatasetFile.ReadInfo(path);
        var configs = new ConfigExpansion(_file.Configs, offered: null, cancellation);
        var all = configs.For(_entry, info, protocolBytes: 0, new TransferCheck(info.Labels, [])).ToList();
        var chosen = Choose("configuration", "--config", config, all, each => each.Name);
        if (chosen.Search is not null)
        {
            var stored = new StoredDataset(hash, path, new SweepPlanner().Describe(path), []);
            return PlanSearch(chosen.Name, stored, cacheFolder, cancellation);
        }

        var metric = _entry.Metrics is [var first, ..]
            ? ScoreMetric.Check(first.AsText("a metric"), info.Labels.Classes, first.Place)
            : ScoreMetric.Default(info.Labels.Classes);
        return new(chosen.Name, new JobSpec(hash, [], chosen.Pipeline, chosen.Tune, chosen.Tune is null ? null : metric), null);
    }

    private static T Choose<T>(string what, string option, string? name, IReadOnlyList<T> all, Func<T, string> nameOf)
        where T : class
    {
        if (name is null)
        {
            return all is [var only] ? only : throw new InputException(
                $"name the {what} with {option}: {string.Join(", ", all.Take(20).Select(nameOf))}.");
        }

        return all.FirstOrDefault(each => nameOf(each) == name)
            ?? all.FirstOrDefault(each => PaperTable.Key(nameOf(each)) == PaperTable.Key(name))
            ?? throw new InputException(Names.Unknown(what, name, all.Select(nameOf)));
    }

    /// <summary>All samples are the search's training set. The protocol still says what stays together in it.</summary>
    private FitPlan PlanSearch(string config, StoredDataset stored, string cacheFolder, CancellationToken cancellation)
    {
        var protocol = _entry.TrainedOn.Count > 0 ? null : CurvePoints.Of(_entry).Last().Protocol;
        var dataset = new DatasetPlan(
            _entry.Tested(_entry.Name, protocol, null),
            new PlannedData(stored, []),
            _file.Settings,
            new ConfigExpansion(_file.Configs, offered: null, cancellation),
            cacheFolder,
            cancellation);
        var job = dataset.Jobs.Single(job => job.Config.Name == config);
        var whole = new Fold([.. Enumerable.Range(0, stored.Summary.Samples)], [], []);
        var searches = new SearchExpansion();
        var run = new PlannedRun("", job.Job, dataset.Name, config, dataset.Metrics[0], FirstSeed);
        searches.Apply(run, dataset, job, whole, Identity.OfSplit(whole.Train, [], []));
        return new(config, searches.Searches[0].Job, searches.Searches[0]);
    }
}
