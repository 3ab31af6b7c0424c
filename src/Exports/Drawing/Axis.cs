namespace SpdBench.Exports.Drawing;

/// <summary>A range of values with round ticks.</summary>
internal sealed record Axis(string Label, double Min, double Max, IReadOnlyList<double> Ticks, bool Logarithmic = false)
{
    /// <summary>
    /// Wide enough for the finite ones among these values, with a little room at both ends unless
    /// <paramref name="tight"/>.
    /// </summary>
    public static Axis Covering(string label, IEnumerable<double> values, bool tight = false)
    {
        var finite = values.Where(IsDrawable).DefaultIfEmpty().ToList();
        var min = finite.Min();
        var max = finite.Max();
        var size = Math.Max(Math.Abs(min), Math.Abs(max));
        var room = max - min <= Math.Max(1e-6 * size, 1e-100) ? Math.Max(0.02 * size, 0.01) : tight ? 0 : 0.06 * (max - min);
        min = min - room;
        max = max + room;
        var power = Math.Pow(10, Math.Floor(Math.Log10((max - min) / 7)));
        var step = power * Array.Find([1, 2, 5, 10], factor => (max - min) / (power * factor) <= 7.001);
        var first = Math.Ceiling((min / step) - 1e-9);
        return new(
            label, min, max, [.. Enumerable.Range(0, (int)((max / step) + 1e-9 - first) + 1).Select(i => (first + i) * step)]);
    }

    /// <summary>Logarithmic when the values span more than a factor of ten.</summary>
    public static Axis OfMagnitudes(string label, IReadOnlyList<double> values)
    {
        if (values.Min() <= 0 || values.Max() < 10 * values.Min())
        {
            return Covering(label, values.Append(0).Append(1.06 * values.Max()), tight: true);
        }

        var low = (int)Math.Floor(Math.Log10(values.Min() / 1.2));
        var high = (int)Math.Ceiling(Math.Log10(values.Max() * 1.2));
        return new(
            label,
            Math.Pow(10, low),
            Math.Pow(10, high),
            [.. Enumerable.Range(low, high - low + 1).Select(power => Math.Pow(10, power))],
            Logarithmic: true);
    }

    /// <summary>A diverged loss is not.</summary>
    public static bool IsDrawable(double value) => Math.Abs(value) < 1e150;

    public static string Format(double tick) => tick == 0 ? "0" : $"{tick:G7}".Replace('-', '−');

    /// <summary>Where a value lies, from 0 to 1.</summary>
    public double Share(double value) =>
        Math.Clamp(Logarithmic ? Math.Log(value / Min) / Math.Log(Max / Min) : (value - Min) / (Max - Min), 0, 1);
}
