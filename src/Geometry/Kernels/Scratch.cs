using System.Runtime.CompilerServices;

namespace SpdBench.Geometry.Kernels;

/// <summary>
/// Uninitialised working memory on a cache line, from a stack that each thread keeps. Dispose in reverse order.
/// </summary>
internal readonly unsafe ref struct Scratch
{
    private const int Line = 8;
    private const int MaxKept = 8 << 20;

    [ThreadStatic]
    private static Stack? t_stack;

    private readonly Stack _stack;
    private readonly int _mark;
    private readonly int _length;

    public Scratch(int length)
    {
        var rounded = checked(length + Line - 1) & -Line;
        var stack = t_stack;
        if (stack is null || rounded > stack.Capacity - stack.Used)
        {
            // Earlier holders keep the old stack alive. A huge request is not kept.
            stack = new Stack(Math.Max(rounded, (int)Math.Min(MaxKept, 2L * ((stack?.Capacity ?? 4096) + (long)rounded))));
            t_stack = rounded <= MaxKept ? stack : t_stack;
        }

        _stack = stack;
        _mark = stack.Used;
        _length = length;
        Pointer = stack.Start + stack.Used;
        stack.Used += rounded;
    }

    public double* Pointer { get; }

    public Span<double> Span => new(Pointer, _length);

    public void Dispose() => _stack.Used = _mark;

    private sealed class Stack(int capacity)
    {
        private readonly double[] _pinned = GC.AllocateUninitializedArray<double>(capacity + Line, pinned: true);

        public int Capacity => capacity;

        public int Used { get; set; }

        public double* Start => (double*)(((nint)Unsafe.AsPointer(ref _pinned[0]) + 63) & ~63);
    }
}
