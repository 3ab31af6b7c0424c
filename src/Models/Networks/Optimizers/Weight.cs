using SpdBench.Models.Networks.Algebra;
using SpdBench.Models.Networks.Layers;

namespace SpdBench.Models.Networks.Optimizers;

/// <summary>What a layer multiplies or adds: a parameter, seen through maps such as an exponential or a Cholesky factor.</summary>
internal sealed class Weight(Parameter parameter, params Layer[] maps)
{
    private readonly Chain _chain = new(maps);

    public Weight Then(params Layer[] more) => new(parameter, [.. maps, .. more]);

    public Batch Forward() => _chain.Forward(parameter.Value, training: true);

    public void Backward(Batch gradient) => parameter.Gradient = _chain.Backward(gradient);

    public void Sync(Archive archive) => _chain.Sync(archive);
}
