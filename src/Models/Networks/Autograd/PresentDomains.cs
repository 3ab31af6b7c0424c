using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>
/// The subjects or sessions that one pass holds, and the way between their tensors and those of its rows. Products with a table
/// of zeros and ones do that, since they sum in one order on every device.
/// </summary>
internal sealed class PresentDomains
{
    private readonly int[] _ofExamples;
    private readonly int _rowsPerExample;

    /// <summary>[rows, domains].</summary>
    private readonly Tensor _membership;

    /// <param name="rowsPerExample">How many rows each example has, one after another, such as its windows.</param>
    public PresentDomains(BatchDomains batch, DomainKind kind, int rowsPerExample)
    {
        _ofExamples = batch.OnHost(kind);
        _rowsPerExample = rowsPerExample;
        var firsts = _ofExamples.Index().DistinctBy(example => example.Item).ToList();
        Numbers = [.. firsts.Select(example => example.Item)];

        // The numbers are on the device already, at the first example of each domain.
        var numbers = batch.Numbers(kind);
        var present = cat(firsts.ConvertAll(example => numbers.narrow(0, example.Index, 1)));
        var ofRows = numbers.unsqueeze(1).expand(-1, rowsPerExample).reshape(-1, 1);
        _membership = ofRows.eq(present).to(ScalarType.Float64);
    }

    /// <summary>As a <see cref="DomainIndex"/> gives them.</summary>
    public int[] Numbers { get; }

    public int[] RowsOf(int domain) =>
        [.. Enumerable.Range(0, _ofExamples.Length * _rowsPerExample).Where(row => _ofExamples[row / _rowsPerExample] == domain)];

    /// <summary>[rows, …] → [domains, …].</summary>
    public Tensor Means(Tensor values) =>
        (_membership / _membership.sum(dim: 0)).mT.matmul(values.flatten(1)).reshape([-1, .. values.shape[1..]]);

    /// <summary>[domains, …] → [rows, …].</summary>
    public Tensor ToEach(Tensor values) => _membership.matmul(values.flatten(1)).reshape([-1, .. values.shape[1..]]);
}
