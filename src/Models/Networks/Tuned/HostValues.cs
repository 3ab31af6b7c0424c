namespace SpdBench.Models.Networks.Tuned;

/// <summary>A few numbers for each matrix, such as its eigenvalues. The array is reused from step to step.</summary>
internal sealed class HostValues
{
    private double[] _values = [];
    private int _length;

    public Span<double> Span => _values.AsSpan(0, _length);

    /// <summary>The numbers of some matrices that have n each.</summary>
    public Span<double> Rows(int first, int end, int n) => Span[(first * n)..(end * n)];

    public Span<double> Resize(int length)
    {
        _length = length;
        if (_values.Length < length)
        {
            _values = new double[length];
        }

        return Span;
    }

    public Span<double> ReadDiagonals(Batch batch)
    {
        batch.ReadDiagonals(Resize(batch.Count * batch.Rows));
        return Span;
    }
}
