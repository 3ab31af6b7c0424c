using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Optimizers;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Building;

/// <summary>Gives a tensor that a layer has declared. Call it in the forward pass.</summary>
internal delegate Tensor Declared(Pass pass);

/// <summary>What one layer is built from, and where it declares its tensors. They take the precision of its input.</summary>
internal sealed class LayerContext(NetworkBuilder network, string name, LayerShape input)
{
    public LayerShape Input => input;

    /// <summary>What a head must give: the number of classes, or 1 for regression.</summary>
    public int Outputs => network.Outputs;

    /// <summary>Whether the optimiser moves constrained weights on their manifolds.</summary>
    public bool Riemannian => network.Riemannian;

    /// <summary>Whether the optimiser moves orthonormal weights freely, and then makes them orthonormal again.</summary>
    public bool Retracts => network.Retracts;

    /// <summary>The samples that the network is given, where they are known.</summary>
    public DataShape? Data => network.Data;

    /// <summary>Sessions where the training set names them, and otherwise subjects.</summary>
    public DomainKind FinestDomain => network.Domains.Count(DomainKind.Session) > 0 ? DomainKind.Session : DomainKind.Subject;

    /// <summary>How many learned values have been declared.</summary>
    public double Weights { get; private set; }

    /// <param name="problem">A sentence that follows the layer's name.</param>
    /// <exception cref="InputException">It does not hold.</exception>
    public void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw new InputException($"{name} {problem}");
        }
    }

    /// <summary>For a layer that takes a logarithm, a power or a factor.</summary>
    /// <param name="size">The side of the matrices that it takes them of, if that is not the input's.</param>
    public void RequireFullRank(int? size = null) => Require(
        input.Rank >= (size ?? input.Last),
        $"needs positive definite matrices, but these {input.Last} × {input.Last} ones come from so few time points "
        + $"or independent signals that their rank is at most {input.Rank}. "
        + "Put shrinkage or reeig before it, use longer windows, or make the matrices smaller with bimap.");

    /// <param name="warning">A sentence that follows the layer's name.</param>
    public void Warn(string warning) => network.Warnings.Add($"{name} {warning}");

    /// <summary>
    /// Says that an example's output depends on the others in its training batch, so that the batch is never split.
    /// </summary>
    /// <param name="values">How many values one example gives to each statistic.</param>
    public void UsesBatchStatistics(double values)
    {
        if (network.BatchStatistics is not { } earlier || values < earlier.Values)
        {
            network.BatchStatistics = (name, values);
        }
    }

    /// <summary>How many subjects or sessions the training set has. <see cref="Pass.Domains"/> gives each example's.</summary>
    public int Domains(DomainKind kind)
    {
        var word = kind.ToString().ToLowerInvariant();
        var count = network.Domains.Count(kind);
        Require(
            count > 0,
            $"needs each sample's {word}, and the data name none. Put {{{word}}} in the data set's files, or give its labels.");
        return count;
    }

    /// <summary>As <see cref="Domains"/>, but data that name none are one domain.</summary>
    public int DomainsOrOne(DomainKind kind) => Math.Max(1, network.Domains.Count(kind));

    /// <summary>
    /// Says that, outside training, an example's output may depend on the others, so that the layer is given all the
    /// samples at once.
    /// </summary>
    public void TakesWholeSet() => network.WholeSetLayers++;

    /// <summary>Builds layers that lie inside this one.</summary>
    public (LayerShape Output, Forward Forward) Build(LayerList layers) => Build(layers, input);

    /// <summary>Builds layers that lie inside this one, and take something else than its input.</summary>
    public (LayerShape Output, Forward Forward) Build(LayerList layers, LayerShape given) => network.Nested(layers, given, name);

    /// <summary>A weight, uniform on ± <paramref name="bound"/> at first.</summary>
    public Declared Uniform(string weight, double bound, params long[] shape) =>
        Weight(weight, shape, random => InitialValues.Uniform(random, WeightStore.Count(shape), bound));

    /// <summary>A weight whose entries all start at <paramref name="value"/>.</summary>
    public Declared Filled(string weight, double value, params long[] shape) => Weight(weight, shape, _ => Repeat(value, shape));

    /// <summary>Any weight. For constrained ones, see <see cref="ConstrainedWeights"/>.</summary>
    /// <param name="decays">Whether weight decay applies; it never does on a manifold.</param>
    /// <param name="constrain">Puts it back into its set after each step, in place.</param>
    public Declared Weight(
        string weight,
        long[] shape,
        Func<RandomState, double[]> draw,
        Manifold? manifold = null,
        bool decays = true,
        Action<Tensor>? constrain = null)
    {
        Weights += shape.Aggregate(1.0, (count, length) => count * length);
        return Declare(shape, draw, (store, value) =>
            store.Learn($"{name}.{weight}", new(value, manifold, decays && manifold is null) { Constrain = constrain }));
    }

    /// <summary>
    /// A tensor that is saved but not learned, such as a running mean. The forward pass may change it in place.
    /// </summary>
    public Declared Statistic(string statistic, long[] shape, Func<RandomState, double[]> draw) =>
        Declare(shape, draw, (store, value) => store.Track($"{name}.{statistic}", value));

    /// <inheritdoc cref="Statistic(string, long[], Func{RandomState, double[]})"/>
    public Declared Statistic(string statistic, double value, params long[] shape) =>
        Statistic(statistic, shape, _ => Repeat(value, shape));

    /// <summary>A tensor that never changes, uploaded once.</summary>
    public Declared Constant(long[] shape, Func<double[]> values) => Declare(shape, _ => values(), (_, value) => value);

    private static double[] Repeat(double value, long[] shape) => [.. Enumerable.Repeat(value, WeightStore.Count(shape))];

    private Declared Declare(long[] shape, Func<RandomState, double[]> draw, Func<WeightStore, Tensor, Tensor> register)
    {
        if (network.Materials is not var (store, random))
        {
            return _ => throw new InvalidOperationException("A network that is only being checked has no tensors.");
        }

        var value = register(store, store.Fixed(draw(random), input.Single ? ScalarType.Float32 : ScalarType.Float64, shape));
        return _ => value;
    }
}
