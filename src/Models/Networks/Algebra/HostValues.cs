namespace SpdBench.Models.Networks.Algebra;

/// <summary>A few numbers for each matrix, such as its eigenvalues, which both paths work on in plain C#. The array is reused from step to step.</summary>
internal sealed class HostValues
{
    private double[] _values = [];
    private int _length;

    public Span<double> Span => _values.AsSpan(0, _length);

    public Span<double> Resize(int length)
    {
        _length = length;
        _values = _values.Length < length ? new double[length] : _values;
        return Span;
    }

    public Span<double> ReadDiagonals(Batch batch)
    {
        batch.ReadDiagonals(Resize(batch.Count * batch.Rows));
        return Span;
    }
}
