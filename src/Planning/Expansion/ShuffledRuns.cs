using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning.Expansion;

/// <summary>
/// The runs of a permutation test: the whole cross-validation again, with every seed, for each shuffle of the labels.
/// </summary>
internal sealed class ShuffledRuns(PermutationTest test, LabelShuffle rule, SampleLabels labels, BoundProtocol bound)
{
    public PermutationTest Test => test;

    /// <summary>How much the jobs of some configurations take, written out for every shuffle.</summary>
    public double BytesOf(IReadOnlyList<ConfigJob> jobs)
    {
        var added = Json.Write(rule).Length;
        return test.Shuffles * jobs.Sum(job => (double)job.Job.Json.Length + added);
    }

    /// <param name="number">Of the shuffle, from 1.</param>
    public IEnumerable<PlannedRun> Of(DatasetPlan dataset, int number, IReadOnlyList<long> seeds)
    {
        var shuffle = rule with { Number = number };
        var shuffled = shuffle.Apply(labels, bound.Protocol);
        var folds = (
            from seed in seeds
            from fold in Split(dataset, shuffled, seed)
            where !fold.HeldOut
            let split = Identity.OfSplit(fold.Train, fold.Validation, fold.Test)
            select (Seed: seed, fold.Name, fold.Unit, Split: split, Tuning: dataset.TuningOf(fold, shuffled))).ToList();
        var truth = HashOf(shuffled);
        return from config in dataset.Jobs
               let job = WithShuffle(config.Job, shuffle)
               let model = Identity.OfShuffledModel(config.Model, truth)
               let name = PermutationTest.NameOf(config.Config.Name, number)
               from fold in folds
               select new PlannedRun(
                   Identity.OfRun(fold.Tuning.Mark(model, config), fold.Split, fold.Seed),
                   job,
                   dataset.Name,
                   name,
                   dataset.Metrics[0],
                   fold.Seed,
                   fold.Name,
                   fold.Unit);
    }

    private static string HashOf(SampleLabels labels) => Convert.ToHexStringLower(SHA256.HashData(
        labels.Labels is { } classes
            ? MemoryMarshal.AsBytes(classes.AsSpan())
            : MemoryMarshal.AsBytes(labels.Targets.AsSpan())));

    private static PlannedJob WithShuffle(PlannedJob job, LabelShuffle shuffle)
    {
        var spec = Json.Read<JobSpec>(job.Json);
        spec.Protocol[LabelShuffle.Key] = new JsonObject(
            from key in JsonSerializer.SerializeToNode(shuffle, Json.Options)!.AsObject()
            where key.Value is not null
            select KeyValuePair.Create(key.Key, key.Value?.DeepClone()));
        return PlannedJob.Of(spec);
    }

    private IReadOnlyList<Fold> Split(DatasetPlan dataset, SampleLabels shuffled, long seed)
    {
        try
        {
            return bound.Split(shuffled, (uint)seed).Folds;
        }
        catch (InputException error)
        {
            throw new InputException(
                $"{dataset.Name}, with its labels shuffled {test.How}: {error.Problem}", inner: error);
        }
    }
}
