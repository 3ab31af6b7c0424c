namespace SpdBench.Models.Networks.Tuned;

/// <summary>
/// The scaling half of a normalisation: the variance v = mean(α‖V‖² + β (tr V)²), its running value, and the factor q = s/√(v +
/// ε).
/// </summary>
/// <param name="scale">s; null holds it at 1.</param>
internal sealed class Dispersion(BatchPool pool, TunedWeight? scale, double alpha, double beta, double momentum)
{
    private const double Epsilon = 1e-5;

    private double _running = 1;
    private double _deviation;

    public double Running => _running;

    /// <summary>q for a training batch, given Σ‖V‖² and each V's diagonal or eigenvalues.</summary>
    public double Measure(double squares, ReadOnlySpan<double> diagonals, int n)
    {
        var traces = 0.0;
        for (var start = 0; start < diagonals.Length; start += n)
        {
            var trace = 0.0;
            foreach (var entry in diagonals.Slice(start, n))
            {
                trace += entry;
            }

            traces += trace * trace;
        }

        var variance = ((alpha * squares) + (beta * traces)) / (diagonals.Length / n);
        _running += momentum * (variance - _running);
        return Factor(variance);
    }

    /// <summary>q for evaluation.</summary>
    public double Recall() => Factor(_running);

    /// <summary>Takes the gradient with respect to q.</summary>
    public void Backward(double gradient) => scale?.Backward(pool.Copy([gradient / _deviation], 1, 1, 1));

    public void Sync(Archive archive) => archive.Sync(ref _running);

    private double Factor(double variance)
    {
        _deviation = Math.Sqrt(variance + Epsilon);
        return (scale?.Forward().All[0] ?? 1) / _deviation;
    }
}
