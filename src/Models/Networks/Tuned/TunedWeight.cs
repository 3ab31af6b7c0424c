namespace SpdBench.Models.Networks.Tuned;

/// <summary>
/// What a layer multiplies or adds: a parameter, seen through maps such as an exponential or a Cholesky factor.
/// </summary>
internal sealed class TunedWeight(TunedParameter parameter, params TunedLayer[] maps)
{
    private readonly Chain _chain = new(maps);

    public TunedWeight Then(params TunedLayer[] more) => new(parameter, [.. maps, .. more]);

    public Batch Forward() => _chain.Forward(parameter.Value, training: true);

    public void Backward(Batch gradient) => parameter.Gradient = _chain.Backward(gradient);

    public void Sync(Archive archive) => _chain.Sync(archive);
}
