using SpdBench.Datasets.Leaks;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Splits;

/// <summary>
/// One shuffle of a permutation test. Samples that are not independent form a unit, which keeps one label. Units
/// exchange their labels only inside a block, so that whatever tells blocks apart is the same with shuffled labels as
/// with true ones.
/// </summary>
internal sealed record LabelShuffle
{
    /// <summary>
    /// Its key in a job's protocol. A worker that does not know the key refuses the job, rather than run it on the true
    /// labels.
    /// </summary>
    public const string Key = "shuffled_labels";

    /// <summary>Keeps these draws apart from those of a run whose seed is this shuffle's number.</summary>
    private const uint Stream = 0x9E3779B9;

    /// <summary>From 1.</summary>
    public int Number { get; init; }

    /// <summary>The blocks; null for the whole data set.</summary>
    public Grouping? Within { get; init; }

    /// <summary>The groups whose samples of one label are a unit.</summary>
    public Grouping? Whole { get; init; }

    /// <summary>Whether consecutive samples of one label are a unit.</summary>
    public bool Stretches { get; init; }

    /// <summary>Each row's place in time, where the rows are in another order.</summary>
    public int[]? TimeOrder { get; init; }

    /// <summary>Sets of copies, whose samples of one label are a unit.</summary>
    public int[][]? Copies { get; init; }

    /// <summary>Completes "The labels are shuffled …".</summary>
    public string Describe()
    {
        var between = Whole is { } whole ? $"between whole {whole.Word()}s"
            : Stretches ? "between stretches of related samples"
            : null;
        var within = Within is { } blocks ? $"within each {blocks.Word()}" : null;
        return (between ?? within) is null ? "among all samples" : $"{between} {within}".Trim();
    }

    /// <summary>Whether any block has units of different labels.</summary>
    public bool CanChange(SampleLabels labels, Protocol protocol) =>
        Blocks(labels, protocol).Any(units => units.DistinctBy(unit => labels.TruthAt(unit[0])).Count() > 1);

    public SampleLabels Apply(SampleLabels labels, Protocol protocol)
    {
        var random = new RandomState(unchecked(Stream + (uint)Number));
        var givers = new int[labels.Count];
        foreach (var units in Blocks(labels, protocol))
        {
            foreach (var (unit, giver) in units.Zip(random.Permutation(units.Length)))
            {
                Array.ForEach(unit, row => givers[row] = units[giver][0]);
            }
        }

        T[]? Given<T>(T[]? column) => column is null ? null : Array.ConvertAll(givers, giver => column[giver]);
        return labels with { Labels = Given(labels.Labels), Targets = Given(labels.Targets) };
    }

    /// <summary>[block][unit][row].</summary>
    private IEnumerable<int[][]> Blocks(SampleLabels labels, Protocol protocol)
    {
        var blocks = BlockNumbers(labels, protocol);
        var linked = new LinkedRows(labels.Count);
        var groups = Whole is { } whole ? labels.Nested(whole) : null;
        IEnumerable<IEnumerable<int>> sets =
            [.. Copies ?? [], .. groups is null ? [] : labels.AllRows().GroupBy(row => groups[row])];
        foreach (var alike in sets.SelectMany(set => set.GroupBy(row => (blocks[row], labels.TruthAt(row)))))
        {
            foreach (var row in alike)
            {
                linked.Link(alike.First(), row);
            }
        }

        var inTime = labels.AllRows().OrderBy(row => (blocks[row], TimeOrder?[row] ?? row)).ToList();
        foreach (var (before, row) in Stretches ? inTime.Zip(inTime.Skip(1)) : [])
        {
            if (blocks[before] == blocks[row] && labels.TruthAt(before) == labels.TruthAt(row))
            {
                linked.Link(before, row);
            }
        }

        return labels.AllRows().GroupBy(
            row => blocks[row],
            (_, rows) => rows.GroupBy(row => linked.Find(row).First, (_, unit) => unit.ToArray()).ToArray());
    }

    /// <summary>No label crosses a division that the protocol takes as given.</summary>
    private int[] BlockNumbers(SampleLabels labels, Protocol protocol)
    {
        var groups = Within is { } within ? labels.Nested(within) : null;
        var splits = protocol.Kind is ProtocolKind.Given or ProtocolKind.CrossDataset ? labels.Splits : null;
        HashSet<int> heldOut =
            protocol.HeldOut.Count == 0 ? [] : [.. labels.RowsOf(Grouping.Subject, protocol.HeldOut)];
        return Groups.Numbered(labels.AllRows().Select(row => (groups?[row], splits?[row], heldOut.Contains(row))));
    }
}
