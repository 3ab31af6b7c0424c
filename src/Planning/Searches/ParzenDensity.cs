using SpdBench.Datasets.Numerics;

namespace SpdBench.Planning.Searches;

/// <summary>
/// A mixture with one component for each point, and a broad one for the prior. A component is a product of kernels over
/// all dimensions, so values that were good together stay together.
/// </summary>
internal sealed class ParzenDensity
{
    private readonly double[] _weights;

    /// <summary>[dimension][component].</summary>
    private readonly IKernel[][] _kernels;

    /// <param name="weigh">The weight of the point at a place. The prior has the mean of them.</param>
    public ParzenDensity(SearchSpace space, double[][] points, Func<int, double> weigh)
    {
        double[] weights = [.. Enumerable.Range(0, points.Length).Select(weigh)];
        double[] withPrior = [.. weights, weights.Average()];
        var total = withPrior.Sum();
        _weights = Array.ConvertAll(withPrior, weight => weight / total);
        _kernels =
        [
            .. space.Dimensions.Select((dimension, axis) =>
            {
                var coordinates = Array.ConvertAll(points, point => point[axis]);
                return dimension is NumberRange range
                    ? NormalKernel.Around(range, coordinates)
                    : ChoiceKernel.Around((Choices)dimension, coordinates);
            }),
        ];
    }

    public double[] Draw(RandomState random)
    {
        var component = 0;
        var left = random.Uniform() - _weights[0];
        while (left >= 0 && component < _weights.Length - 1)
        {
            component++;
            left -= _weights[component];
        }

        return Array.ConvertAll(_kernels, kernels => kernels[component].Draw(random));
    }

    /// <summary>The logarithm of the density. The prior keeps the sum far from underflow.</summary>
    public double Log(double[] point)
    {
        var sum = 0.0;
        for (var component = 0; component < _weights.Length; component++)
        {
            var log = 0.0;
            for (var axis = 0; axis < point.Length; axis++)
            {
                log += _kernels[axis][component].Log(point[axis]);
            }

            sum += _weights[component] * Math.Exp(log);
        }

        return Math.Log(sum);
    }
}
