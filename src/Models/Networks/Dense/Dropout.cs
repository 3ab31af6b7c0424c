using System.Numerics;
using System.Runtime.InteropServices;
using TorchSharp;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Dense;

/// <summary>
/// Dropout for one forward pass. libtorch's default generator is shared by all threads, and TorchSharp can make no other for
/// CUDA. So whether an entry is kept is a hash of the seed, the training step, the layer and the entry's place in the batch:
/// there is no state to save, and the masks are the same on every device and however a batch is split.
/// </summary>
/// <param name="firstExample">Where this part of the batch starts in the whole.</param>
/// <param name="examples">How many examples each tensor holds, one after another.</param>
internal sealed class Dropout(double rate, uint seed, long step, int firstExample, int examples)
{
    private const int Spread = unchecked((int)0x9E3779B1);
    private const int FirstFactor = 0x7FEB352D;
    private const int SecondFactor = unchecked((int)0x846CA68B);

    // Hashes are uniform over the signed integers, and those under this are dropped.
    private readonly int _threshold = (int)(int.MinValue + (rate * (1L << 32)));
    private ulong _layer;

    /// <summary>For evaluation.</summary>
    public static Dropout Off { get; } = new(0, 0, 0, 0, 1);

    public Tensor Apply(Tensor x)
    {
        if (rate == 0)
        {
            return x;
        }

        var key = Streams.Mix(Streams.Key(seed, Purpose.Dropout, step) + _layer++);
        var first = firstExample * (x.numel() / examples);
        return x * (x.device_type == DeviceType.CPU && x.dtype == float32 ? MaskOnHost(x, key, first) : MaskOnDevice(x, key, first));
    }

    private Tensor MaskOnHost(Tensor x, ulong key, long first)
    {
        var mask = empty(x.shape, float32);
        var values = MemoryMarshal.Cast<byte, float>(mask.bytes);
        var kept = new Vector<float>((float)(1 / (1 - rate)));
        Span<float> tail = stackalloc float[Vector<float>.Count];
        for (var index = 0; index < values.Length; index += tail.Length)
        {
            var hash = ((Vector<int>.Indices + new Vector<int>((int)(first + index))) * Spread) + new Vector<int>((int)key);
            hash = ((hash ^ (hash >>> 16)) * FirstFactor) ^ new Vector<int>((int)(key >> 32));
            hash = (hash ^ (hash >>> 15)) * SecondFactor;
            var factors = Vector.ConditionalSelect(Vector.LessThan(hash, new Vector<int>(_threshold)), Vector<float>.Zero, kept);
            if (!factors.TryCopyTo(values[index..]))
            {
                factors.CopyTo(tail);
                tail[..(values.Length - index)].CopyTo(values[index..]);
            }
        }

        return mask;
    }

    private Tensor MaskOnDevice(Tensor x, ulong key, long first)
    {
        using var scope = NewDisposeScope();
        Tensor Constant(int value) => tensor(value, int32, x.device);

        // libtorch shifts signed integers arithmetically, so the copies of the sign are cleared.
        Tensor Fold(Tensor hash, int bits) => hash.bitwise_xor_(hash.bitwise_right_shift(Constant(bits)).bitwise_and_(Constant(-1 >>> bits)));
        var hash = arange(x.numel(), int32, x.device).add_(Constant((int)first)).mul_(Constant(Spread)).add_(Constant((int)key));
        hash = Fold(hash, 16).mul_(Constant(FirstFactor)).bitwise_xor_(Constant((int)(key >> 32)));
        hash = Fold(hash, 15).mul_(Constant(SecondFactor));
        return hash.ge(Constant(_threshold)).to(x.dtype).mul_(1 / (1 - rate)).view(x.shape).MoveToOuterDisposeScope();
    }
}
