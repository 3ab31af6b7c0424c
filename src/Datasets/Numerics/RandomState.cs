using System.Numerics;

namespace SpdBench.Datasets.Numerics;

/// <summary>NumPy's <c>RandomState(seed)</c>: MT19937, giving the same draws in the same order.</summary>
public sealed class RandomState
{
    private const int Words = 624;
    private const int Shift = 397;

    private readonly uint[] _state = new uint[Words];
    private int _next = Words;
    private double? _spareNormal;

    public RandomState(uint seed)
    {
        _state[0] = seed;
        for (var i = 1; i < Words; i++)
        {
            _state[i] = (1812433253u * (_state[i - 1] ^ (_state[i - 1] >> 30))) + (uint)i;
        }
    }

    /// <summary>Uniform on [0, 1), with 53 random bits.</summary>
    public double Uniform() => (((NextWord() >> 5) * 67108864.0) + (NextWord() >> 6)) / 9007199254740992.0;

    public double Uniform(double low, double high) => low + ((high - low) * Uniform());

    /// <summary>Standard normal, by the polar method.</summary>
    public double Normal()
    {
        if (_spareNormal is { } spare)
        {
            _spareNormal = null;
            return spare;
        }

        double x, y, radius;
        do
        {
            x = Uniform(-1, 1);
            y = Uniform(-1, 1);
            radius = (x * x) + (y * y);
        }
        while (radius is >= 1 or 0);

        var factor = Math.Sqrt(-2 * Math.Log(radius) / radius);
        _spareNormal = factor * x;
        return factor * y;
    }

    public double[] Normal(int count)
    {
        var values = new double[count];
        for (var i = 0; i < count; i++)
        {
            values[i] = Normal();
        }

        return values;
    }

    /// <summary>Uniform on 0 … <paramref name="count"/> − 1, as <c>randint(count)</c>.</summary>
    public int Below(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        if (count == 1)
        {
            return 0;
        }

        var mask = uint.MaxValue >> BitOperations.LeadingZeroCount((uint)count - 1);
        uint value;
        do
        {
            value = NextWord() & mask;
        }
        while (value >= count);

        return (int)value;
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var j = Below(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    public int[] Permutation(int count)
    {
        var order = Enumerable.Range(0, count).ToArray();
        Shuffle<int>(order);
        return order;
    }

    private uint NextWord()
    {
        if (_next == Words)
        {
            for (var i = 0; i < Words; i++)
            {
                var joined = (_state[i] & 0x80000000) | (_state[(i + 1) % Words] & 0x7FFFFFFF);
                _state[i] = _state[(i + Shift) % Words] ^ (joined >> 1) ^ ((joined & 1) * 0x9908B0DF);
            }

            _next = 0;
        }

        var word = _state[_next++];
        word ^= word >> 11;
        word ^= (word << 7) & 0x9D2C5680;
        word ^= (word << 15) & 0xEFC60000;
        return word ^ (word >> 18);
    }
}
