using SpdBench.Datasets.Loading;

namespace SpdBench.Datasets.Recordings.Formats;

/// <summary>Knows a table's clock or counter by its values.</summary>
internal static class TimeColumn
{
    private const int MinRows = 30;
    private const double MaxCounterStart = 255;
    private const double RateTolerance = 0.015;

    /// <summary>Whether nearly every step is one sample: of a count that may wrap round, or in seconds or milliseconds.</summary>
    public static bool Counts(IEnumerable<double> column, double rate)
    {
        // Most columns are signals, which the first few rows show.
        if (Steps([.. column.Take(8)]).Count(step => step > 0) < 6 || column.ToArray() is not { Length: >= MinRows } values)
        {
            return false;
        }

        var steps = Steps(values);
        bool MostAre(double size, double tolerance) =>
            steps.Count(step => Math.Abs(step - size) <= tolerance * size) >= 0.95 * steps.Length;
        return MostAre(1, 0) ? values[0] <= MaxCounterStart : rate != 1 && (MostAre(1 / rate, 0.3) || MostAre(1000 / rate, 0.01));
    }

    /// <summary>Warns if a column of times runs at another rate than <c>sampling_rate</c>, whatever its unit.</summary>
    public static void CheckRate(string header, IEnumerable<double> column, double rate, DataFileContext file)
    {
        var values = column.ToArray();
        var steps = Steps(values);
        if (!header.Contains("time", StringComparison.OrdinalIgnoreCase)
            || values.Length < MinRows
            || steps.All(step => step == 1))
        {
            return;
        }

        // Times that are stamped as packets arrive say little of the rate over so few rows.
        var step = steps.Average();
        if (!(step > 0) || steps.Any(own => Math.Abs(own - step) > step / 2))
        {
            return;
        }

        var implied = 1 / step;
        implied *= Math.Pow(1000, Math.Round(Math.Log(rate / implied, 1000)));
        if (Math.Abs(implied - rate) > RateTolerance * rate)
        {
            file.Warnings.Count(
                $"tables whose times do not fit 'sampling_rate: {rate:G6}'",
                $"'{header}' in {file.Name} runs at {implied:G4} Hz");
        }
    }

    private static double[] Steps(double[] values) => [.. values.Zip(values.Skip(1), (before, after) => after - before)];
}
