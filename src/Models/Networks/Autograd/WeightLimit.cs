using SpdBench.Inputs;

namespace SpdBench.Models.Networks.Autograd;

internal static class WeightLimit
{
    public const int Max = 200_000_000;

    /// <exception cref="InputException">The network is too large.</exception>
    public static void Check(string step, double weights)
    {
        if (weights > Max)
        {
            throw new InputException(
                $"{step} would have about {weights:N0} weights; the limit is {Max:N0}. Use fewer or narrower layers.");
        }
    }
}
