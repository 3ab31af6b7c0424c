using System.Runtime.InteropServices;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>Writes state or reads it back, so that each owner lists its state once.</summary>
internal sealed class Archive(Stream stream, bool reading)
{
    public void Sync(ref double value) => Sync(new Span<double>(ref value));

    public void Sync(params ReadOnlySpan<Batch> kept)
    {
        foreach (var batch in kept)
        {
            Sync(batch.All);
        }
    }

    private void Sync(Span<double> values)
    {
        if (reading)
        {
            stream.ReadExactly(MemoryMarshal.AsBytes(values));
        }
        else
        {
            stream.Write(MemoryMarshal.AsBytes(values));
        }
    }
}
