namespace SpdBench.Geometry.Lanes;

/// <summary>
/// A SIMD register of doubles. Kernels are written once against it, and compiled for each width.
/// A comparison gives a mask: all bits set in the lanes where it holds.
/// </summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Of(double value);

    static abstract T Load(double* source);

    static abstract void Store(T value, double* destination);

    /// <summary>a·b + c, rounded once where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    static abstract T Sqrt(T value);

    static abstract T Abs(T value);

    /// <summary>The greater of two numbers; unspecified for NaN.</summary>
    static abstract T Max(T a, T b);

    /// <summary>The lesser of two numbers; unspecified for NaN.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The least of the lanes.</summary>
    static abstract double Least(T value);

    /// <summary>The sum of the lanes.</summary>
    static abstract double Sum(T value);

    static abstract T Less(T a, T b);

    static abstract T Select(T mask, T whereSet, T whereClear);

    /// <summary>One bit for each lane of a mask.</summary>
    static abstract uint Bits(T mask);

    /// <summary>
    /// Writes the transpose of a block of <see cref="Count"/> × <see cref="Count"/> values, which may be its own destination.
    /// </summary>
    static abstract void Transpose(double* source, nint sourceStride, double* destination, nint destinationStride);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator -(T value);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);
}
