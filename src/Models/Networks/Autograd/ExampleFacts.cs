using SpdBench.Datasets.Samples;
using SpdBench.Models.Networks.Torch;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>
/// What is known of some examples besides their values, on the device. Each is a row, so a batch is taken in one operation.
/// </summary>
/// <param name="Rows">[examples, 4]: the class or the standardised target, the weight, the subject and the session.</param>
/// <param name="HostDomains">The subjects and the sessions again, on the host.</param>
internal sealed record ExampleFacts(Tensor Rows, bool Weighted, int[][] HostDomains)
{
    private const int Columns = 4;

    public Tensor Truths => Rows.select(1, 0);

    public Tensor? Weights => Weighted ? Rows.select(1, 1) : null;

    public BatchDomains Domains => new(Rows.narrow(1, 2, 2), HostDomains);

    /// <param name="truths">Null for examples that are only evaluated.</param>
    public static ExampleFacts Of(
        WeightStore store, SampleLabels labels, DomainIndex domains, double[]? truths, double[]? weights)
    {
        var subjects = domains.Numbers(labels, DomainKind.Subject);
        var sessions = domains.Numbers(labels, DomainKind.Session);
        var values = Enumerable.Range(0, labels.Count)
            .SelectMany(IEnumerable<double> (row) => [truths?[row] ?? 0, weights?[row] ?? 1, subjects[row], sessions[row]]);
        var rows = store.Fixed([.. values], ScalarType.Float64, labels.Count, Columns);
        return new(rows, weights is not null, [subjects, sessions]);
    }

    public ExampleFacts Take(RowSelection selection) => this with
    {
        Rows = Rows.index_select(0, selection.OnDevice),
        HostDomains = Array.ConvertAll(HostDomains, numbers => Array.ConvertAll(selection.Rows, row => numbers[row])),
    };

    public ExampleFacts Slice(int start, int count) => this with
    {
        Rows = Rows.narrow(0, start, count),
        HostDomains = Array.ConvertAll(HostDomains, numbers => numbers[start..(start + count)]),
    };
}

/// <summary>The examples of one step, on the device.</summary>
internal sealed record Minibatch(Tensor Inputs, ExampleFacts Facts)
{
    public Minibatch Slice(int start, int count) => new(Inputs.narrow(0, start, count), Facts.Slice(start, count));
}
