using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Networks.Autograd;

namespace SpdBench.Models.Networks.Training;

/// <summary>
/// Batches that take equal shares from a few sessions or subjects, so that each has enough samples for its own statistics.
/// Every epoch has as many batches as the shares allow.
/// </summary>
internal sealed class DomainBatches
{
    private readonly int[][] _domains;
    private readonly int _domainsPerBatch;
    private readonly int _share;
    private readonly int _batches;

    /// <exception cref="InputException">A share would be a single sample.</exception>
    public DomainBatches(SampleLabels labels, int domainsPerBatch, int batchSize, Action<string> warn)
    {
        var kind = DomainIndex.Finest(labels);
        var word = kind.ToString().ToLowerInvariant();
        _domains = DomainIndex.Rows(labels, kind);
        _domainsPerBatch = Math.Min(domainsPerBatch, _domains.Length);
        var smallestNeeded = _domains.Select(rows => rows.Length).OrderDescending().ElementAt(_domainsPerBatch - 1);
        var wanted = (int)Math.Round((double)batchSize / _domainsPerBatch);
        _share = Math.Min(wanted, smallestNeeded);
        if (_share < 2)
        {
            throw new InputException(
                $"network.domains_per_batch leaves fewer than two samples of each {word} in a batch. "
                + $"Raise batch_size, or lower domains_per_batch; each {word} needs several samples.");
        }

        if (_share < wanted)
        {
            warn($"network's batches hold {BatchSize} samples and not {batchSize}, since its {word}s are so small.");
        }

        // A domain gives one share to a batch at most.
        while (_domains.Sum(rows => Math.Min(rows.Length / _share, _batches + 1)) >= (_batches + 1) * _domainsPerBatch)
        {
            _batches++;
        }

        if (_domains.Count(rows => rows.Length < _share) is > 0 and var unused)
        {
            warn($"network never trains on {unused} of its {_domains.Length} {word}s, since a batch takes {_share} samples of each "
                + "and they have fewer. Lower batch_size.");
        }
        else if (Examples < labels.Count / 2)
        {
            warn($"an epoch of network takes only {Examples:N0} of its {labels.Count:N0} training samples, since the {word}s "
                + "differ so much in size. Lower domains_per_batch.");
        }
    }

    public int BatchSize => _share * _domainsPerBatch;

    /// <summary>In one epoch.</summary>
    public int Examples => _batches * BatchSize;

    public IEnumerable<int[]> Orders(RandomState random) => Enumerable.InfiniteSequence(0, 1).Select(_ => Order(random));

    private static T[] Shuffled<T>(RandomState random, T[] items) =>
        Array.ConvertAll(random.Permutation(items.Length), index => items[index]);

    private int[] Order(RandomState random)
    {
        var all = _domains.SelectMany((rows, domain) => Shuffled(random, rows)
            .Chunk(_share)
            .Take(Math.Min(rows.Length / _share, _batches))
            .Select(share => (Domain: domain, Rows: share)));
        Queue<int[]>[] waiting =
        [
            .. Shuffled(random, [.. all])
                .Take(_batches * _domainsPerBatch)
                .GroupBy(share => share.Domain, share => share.Rows, (_, shares) => new Queue<int[]>(shares)),
        ];

        var order = new List<int>(Examples);
        for (var left = _batches; left > 0; left--)
        {
            // A domain with a share for each batch that is left must be in all of them.
            var chosen = Shuffled(random, waiting)
                .Where(shares => shares.Count > 0)
                .OrderByDescending(shares => shares.Count == left)
                .Take(_domainsPerBatch)
                .ToList();
            order.AddRange(chosen.SelectMany(shares => shares.Dequeue()));
        }

        return [.. order];
    }
}
