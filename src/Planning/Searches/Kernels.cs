using MathNet.Numerics.Distributions;
using SpdBench.Datasets.Numerics;

namespace SpdBench.Planning.Searches;

/// <summary>A distribution over the coordinates of one dimension.</summary>
internal interface IKernel
{
    double Draw(RandomState random);

    /// <summary>The logarithm of the density, up to a constant of the dimension.</summary>
    double Log(double coordinate);
}

/// <summary>A normal distribution on a range's scale, which runs from 0 to 1, cut off at both ends.</summary>
internal sealed class NormalKernel(NumberRange range, double centre, double width) : IKernel
{
    private const double LeastWidth = 0.03;

    private readonly double _logMass = Math.Log(width * (Normal.CDF(centre, width, 1) - Normal.CDF(centre, width, 0)));

    /// <summary>
    /// One for each value, and then the prior's. Each reaches to the farther of its two neighbours, so kernels narrow
    /// where trials gather; but a few points, or whole numbers, are not trusted with narrow ones.
    /// </summary>
    public static IKernel[] Around(NumberRange range, double[] values)
    {
        double[] centres = [.. values.Select(range.ToUnit), 0.5];
        int[] order = [.. Enumerable.Range(0, centres.Length).OrderBy(index => centres[index])];
        var least = Math.Max(Math.Max(LeastWidth, Math.Pow(centres.Length, -1.6)), 0.5 / range.Size);
        var kernels = new IKernel[centres.Length];
        foreach (var (place, index) in order.Index())
        {
            var below = centres[index] - centres[order[Math.Max(place - 1, 0)]];
            var above = centres[order[Math.Min(place + 1, order.Length - 1)]] - centres[index];
            var width = index == values.Length ? 1 : Math.Max(least, Math.Max(below, above));
            kernels[index] = new NormalKernel(range, centres[index], width);
        }

        return kernels;
    }

    public double Draw(RandomState random)
    {
        // At least a third of the draws fall inside.
        while (true)
        {
            if (centre + (width * random.Normal()) is >= 0 and <= 1 and var share)
            {
                return range.FromUnit(share);
            }
        }
    }

    public double Log(double coordinate)
    {
        var distance = (range.ToUnit(coordinate) - centre) / width;
        return (-distance * distance / 2) - _logMass;
    }
}

/// <summary>One choice; or, with the probability <paramref name="spread"/>, any.</summary>
internal sealed class ChoiceKernel(int count, double choice, double spread) : IKernel
{
    /// <summary>One for each value, and then the prior's. They spread less as the points grow in number.</summary>
    public static IKernel[] Around(Choices choices, double[] values)
    {
        var spread = choices.Count / (choices.Count + values.Length + 1.0);
        return
        [
            .. values.Select(value => new ChoiceKernel(choices.Count, value, spread)),
            new ChoiceKernel(choices.Count, choice: 0, spread: 1),
        ];
    }

    public double Draw(RandomState random) => random.Uniform() < spread ? random.Below(count) : choice;

    public double Log(double coordinate) => Math.Log((spread / count) + (coordinate == choice ? 1 - spread : 0));
}
