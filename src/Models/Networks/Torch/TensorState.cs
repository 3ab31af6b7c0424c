using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Torch;

/// <summary>
/// Saves tensors bit for bit, and reads them back into tensors that already exist, so that none changes device or
/// owner.
/// </summary>
internal static class TensorState
{
    public static void Write(BinaryWriter writer, IEnumerable<Tensor> tensors)
    {
        foreach (var tensor in tensors)
        {
            using var scope = NewDisposeScope();
            var bytes = tensor.detach().cpu().contiguous().bytes;
            writer.Write(bytes.Length);
            writer.Write(bytes);
        }
    }

    /// <exception cref="InvalidDataException">The tensors are not the ones that were written.</exception>
    public static void Read(BinaryReader reader, IEnumerable<Tensor> tensors)
    {
        using var noGradient = no_grad();
        foreach (var tensor in tensors)
        {
            using var scope = NewDisposeScope();
            var host = empty(tensor.shape, tensor.dtype, CPU);
            if (reader.ReadInt32() != host.bytes.Length)
            {
                throw new InvalidDataException("The checkpoint belongs to a network of another shape.");
            }

            reader.BaseStream.ReadExactly(host.bytes);
            tensor.copy_(host);
        }
    }
}
