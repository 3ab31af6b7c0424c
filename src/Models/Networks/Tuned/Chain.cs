namespace SpdBench.Models.Networks.Tuned;

/// <summary>Layers, one after another.</summary>
internal sealed class Chain(params TunedLayer[] layers) : TunedLayer
{
    public override Batch Forward(Batch x, bool training)
    {
        foreach (var layer in layers)
        {
            x = layer.Forward(x, training);
        }

        return x;
    }

    public override Batch Backward(Batch gradient)
    {
        var current = gradient;
        for (var index = layers.Length - 1; index >= 0; index--)
        {
            var next = layers[index].Backward(current);
            if (current != next && current != gradient)
            {
                current.Dispose();
            }

            current = next;
        }

        return current;
    }

    public override void Sync(Archive archive) => Array.ForEach(layers, layer => layer.Sync(archive));
}
