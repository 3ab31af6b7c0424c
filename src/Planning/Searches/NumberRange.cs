using System.Globalization;
using System.Text.Json.Nodes;
using SpdBench.Datasets.Numerics;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;

namespace SpdBench.Planning.Searches;

/// <summary>Real or whole numbers between two ends, both included, on a linear or a logarithmic scale.</summary>
internal sealed class NumberRange : Dimension
{
    public static readonly string[] Kinds = ["uniform", "log", "int", "log_int"];

    private const double LargestWhole = 1e12;
    private const double Largest = 1e100;

    /// <summary>Real numbers keep as many digits as tell this share of the range apart.</summary>
    private const double Resolution = 1e-4;

    private readonly string _kind;
    private readonly double _low;
    private readonly double _high;
    private readonly bool _isLogarithmic;

    /// <summary>
    /// The ends on the range's scale. Whole numbers have half a step more, so that the ends are as likely.
    /// </summary>
    private readonly double _from;
    private readonly double _to;

    public NumberRange(MapEntry written)
        : base(written)
    {
        var range = ((MapNode)written.Value).Allow($"kind of range for '{Key}'", Kinds);
        if (range.Entries is not [{ Value: ListNode { Items: [var first, var second] } } only]
            || first is not ScalarNode { Number: { } low }
            || second is not ScalarNode { Number: { } high })
        {
            throw new InputException($"'{Key}' needs one range of two numbers, such as {{log: [1e-5, 1]}}.", Place);
        }

        _kind = only.Key.ToLowerInvariant();
        _low = low;
        _high = high;
        _isLogarithmic = _kind is "log" or "log_int";
        IsWhole = _kind is "int" or "log_int";
        if (Fault() is { } fault)
        {
            throw new InputException($"the {_kind} range of '{Key}' {fault}, and it is [{low}, {high}].", Place);
        }

        var margin = IsWhole ? 0.5 : 0;
        _from = Scaled(low - margin);
        _to = Scaled(high + margin);
    }

    public bool IsWhole { get; }

    public override double Size => IsWhole ? _high - _low + 1 : double.PositiveInfinity;

    /// <summary>
    /// Both ends; and of real numbers one that is not whole, which a parameter that counts would refuse.
    /// </summary>
    public override IReadOnlyList<double> Probes => IsWhole
        ? [_low, _high]
        : [_low, _high, _low + (Math.Min(1, _high - _low) / 2)];

    public override double CoordinateAt(int index) => _low + index;

    public override double Draw(RandomState random) => FromUnit(random.Uniform());

    public override Node ValueAt(double coordinate) =>
        new ScalarNode(coordinate.ToString("R", CultureInfo.InvariantCulture), place: Place);

    public override double CoordinateOf(JsonNode? value) => (double)value!;

    public override JsonNode ToJson() => new JsonObject { [_kind] = new JsonArray(_low, _high) };

    /// <summary>Where a value lies on the range's scale, from 0 to 1.</summary>
    public double ToUnit(double value) => (Scaled(value) - _from) / (_to - _from);

    /// <summary>
    /// Rounded, so that it is short to read, and the same where exp and log differ in their last bit.
    /// </summary>
    public double FromUnit(double share)
    {
        var scaled = _from + (share * (_to - _from));
        var value = _isLogarithmic ? Math.Exp(scaled) : scaled;
        var rounded = IsWhole ? Math.Round(value) : Shorten(value);

        // Adding zero turns −0 into 0.
        return Math.Clamp(rounded, _low, _high) + 0.0;
    }

    private double Scaled(double value) => _isLogarithmic ? Math.Log(value) : value;

    private double Shorten(double value)
    {
        var step = Resolution * (_to - _from) * (_isLogarithmic ? value : 1);
        var decimals = (int)Math.Clamp(Math.Ceiling(Math.Log10(Math.Abs(value) / step)), 2, 16);
        var text = value.ToString($"E{decimals}", CultureInfo.InvariantCulture);
        return double.Parse(text, CultureInfo.InvariantCulture);
    }

    private string? Fault()
    {
        var largest = IsWhole ? LargestWhole : Largest;
        if (_high - _low <= 1e-12 * Math.Abs(_high))
        {
            return "must have its lower end first, and two ends that differ";
        }

        if (_isLogarithmic && _low < 1 / Largest)
        {
            return "must lie above 0";
        }

        if (IsWhole && !(double.IsInteger(_low) && double.IsInteger(_high)))
        {
            return "must have whole numbers as its ends";
        }

        return Math.Max(-_low, _high) > largest ? $"must lie within ±{largest:0e0}" : null;
    }
}
