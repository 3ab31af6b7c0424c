using System.Runtime.InteropServices;

namespace SpdBench.Models.Networks.Algebra;

/// <summary>Writes state or reads it back, so that each owner lists its state once. Both paths use the same bytes.</summary>
internal sealed class Archive(Backend backend, Stream stream, bool reading)
{
    public void Sync(ref double value) => Sync(new Span<double>(ref value));

    public void Sync(params ReadOnlySpan<Batch> kept)
    {
        foreach (var batch in kept)
        {
            var values = batch.ToArray();
            Sync(values.AsSpan());
            if (reading)
            {
                batch.Assign(backend.Upload(values, 1, batch.Rows, batch.Columns));
            }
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
