using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Models.Sleep;
using SpdBench.Models.Tuning;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning.Expansion;

/// <summary>
/// Gives another identity to the runs of one fold whose <c>tune</c> pools its inner folds. A stored run without it
/// scored them one by one, and may have chosen blindly.
/// </summary>
internal sealed class PooledTuning(DataKind kind, SampleLabels all, Fold outer)
{
    private readonly Dictionary<(int Folds, TuneGroups Groups), bool> _pools = [];

    public string Mark(string model, ConfigJob job) =>
        job.PoolableFolds.Any(Pools) ? Identity.Of($"{model}/pooled inner folds") : model;

    private bool Pools(TuneSpec tune)
    {
        if (!_pools.TryGetValue((tune.Folds, tune.Groups), out var pools))
        {
            pools = LacksVariety(tune);
            _pools[(tune.Folds, tune.Groups)] = pools;
        }

        return pools;
    }

    private bool LacksVariety(TuneSpec tune)
    {
        var train = kind == DataKind.SleepEpochs ? NightSplit.Grouped(all.Select(outer.Train)) : all.Select(outer.Train);
        try
        {
            return FoldVariety.IsLacking(InnerFolds.Of(train, tune), train);
        }
        catch (InputException)
        {
            // The run says so itself.
            return false;
        }
    }
}
