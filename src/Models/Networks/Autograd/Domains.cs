using SpdBench.Datasets.Samples;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Autograd;

internal enum DomainKind
{
    Subject,

    /// <summary>One session of one subject.</summary>
    Session,
}

/// <summary>Numbers the subjects and the sessions of a training set. Any others get the numbers after the last.</summary>
internal sealed class DomainIndex(SampleLabels training)
{
    private readonly string[][] _known =
        [.. Enum.GetValues<DomainKind>().Select(kind =>
            (Names(training, kind) ?? []).Distinct().Order(StringComparer.Ordinal).ToArray())];

    /// <summary>Each sample's domain; null if the data name none.</summary>
    public static string[]? Names(SampleLabels labels, DomainKind kind) => (kind, labels.Subjects, labels.Sessions) switch
    {
        (DomainKind.Subject, var subjects, _) => subjects,
        (_, { } subjects, { } sessions) => [.. subjects.Zip(sessions, (subject, session) => $"{subject}\n{session}")],
        (_, _, var sessions) => sessions,
    };

    /// <summary>Sessions where the data name them, and otherwise subjects.</summary>
    public static DomainKind Finest(SampleLabels labels) => labels.Sessions is null ? DomainKind.Subject : DomainKind.Session;

    /// <summary>The rows of each domain. Samples that name none are one domain.</summary>
    public static int[][] Rows(SampleLabels labels, DomainKind kind)
    {
        var names = Names(labels, kind);
        return [.. Enumerable.Range(0, labels.Count).GroupBy(row => names?[row], (_, rows) => rows.ToArray())];
    }

    /// <summary>How many the training set has; 0 if it names none.</summary>
    public int Count(DomainKind kind) => _known[(int)kind].Length;

    public int[] Numbers(SampleLabels labels, DomainKind kind)
    {
        var known = _known[(int)kind];
        if (Names(labels, kind) is not { } names)
        {
            return [.. Enumerable.Repeat(known.Length, labels.Count)];
        }

        // 0 is taken even when the training set names none: it is then that set's only domain.
        var firstUnseen = Math.Max(1, known.Length);
        var numbers = known.Index()
            .Concat(names.Except(known).Select((name, index) => (Index: firstUnseen + index, Item: name)))
            .ToDictionary(domain => domain.Item, domain => domain.Index);
        return Array.ConvertAll(names, name => numbers[name]);
    }
}

/// <summary>The subject and the session of each example of a batch, as a <see cref="DomainIndex"/> numbers them.</summary>
/// <param name="numbers">[examples, kinds], on the device.</param>
/// <param name="onHost">The same, for each kind.</param>
internal sealed class BatchDomains(Tensor numbers, int[][] onHost)
{
    /// <summary>Each example's number, without a wait for the device.</summary>
    public int[] OnHost(DomainKind kind) => onHost[(int)kind];

    /// <summary>[examples] whole numbers, as doubles.</summary>
    public Tensor Numbers(DomainKind kind) => numbers.select(1, (int)kind);

    /// <summary>
    /// [examples, domains], with a 1 where an example belongs to a domain. A product with it picks or sums by domain, and unlike
    /// an index it needs no wait for the device and sums in one order.
    /// </summary>
    public Tensor Membership(DomainKind kind, int domains) =>
        Numbers(kind).unsqueeze(1).eq(arange(domains, ScalarType.Float64, numbers.device)).to(ScalarType.Float64);
}
