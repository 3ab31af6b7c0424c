namespace SpdBench.Sweeps.Statistics;

/// <summary>A sample's mean and its standard deviation, with divisor n − 1; the latter is 0 for one value.</summary>
public readonly record struct Summary(double Mean, double Std, int N)
{
    /// <summary>The variance of the mean.</summary>
    public double SquaredError => Std * Std / N;

    /// <summary>Of one value or more.</summary>
    public static Summary Of(ReadOnlySpan<double> values)
    {
        // Measured from the first value, so that equal values have exactly that mean and no spread.
        double sum = 0, squares = 0;
        foreach (var value in values)
        {
            sum += value - values[0];
        }

        var mean = values[0] + (sum / values.Length);
        foreach (var value in values)
        {
            squares += (value - mean) * (value - mean);
        }

        return new(mean, values.Length > 1 ? Math.Sqrt(squares / (values.Length - 1)) : 0, values.Length);
    }
}
