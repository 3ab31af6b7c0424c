using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Spd;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks.Building;

/// <summary>What a built layer gives and holds.</summary>
/// <param name="Depth">How many layers it lies inside.</param>
/// <param name="Weights">Its own, without those of the layers inside it.</param>
internal sealed record LayerSummary(string Name, int Depth, LayerShape Output, double Weights);

/// <summary>Where the tensors of a network are made. A network that is only being checked has none.</summary>
internal sealed record Materials(WeightStore Store, RandomState Random);

/// <summary>Follows a shape through layers, and joins their forward passes. It is used for one network.</summary>
/// <param name="outputs">What a head must give: the classes, or 1.</param>
/// <param name="riemannian">Whether constrained weights move on their manifolds, or are functions of free ones.</param>
internal sealed class NetworkBuilder(int outputs, DomainIndex domains, bool riemannian, Materials? materials)
{
    public const int MaxLayers = 500;
    public const int MaxDepth = 4;

    private readonly LayerNames _names = new();
    private readonly List<LayerSummary> _layers = [];
    private int _depth;

    public int Outputs => outputs;

    public DomainIndex Domains => domains;

    public bool Riemannian => riemannian;

    /// <inheritdoc cref="LayerContext.Retracts"/>
    public bool Retracts { get; init; }

    /// <inheritdoc cref="LayerContext.Data"/>
    public DataShape? Data { get; init; }

    public Materials? Materials => materials;

    /// <summary>In the order written.</summary>
    public IReadOnlyList<LayerSummary> Layers => _layers;

    /// <summary>Multiply-adds in the forward pass of one example.</summary>
    public double Work { get; private set; }

    /// <summary>The values that the layers keep of one example for the backward pass.</summary>
    public double Kept { get; private set; }

    /// <summary>How many layers must be given all the samples at once, outside training.</summary>
    public int WholeSetLayers { get; set; }

    /// <summary>
    /// The first layer that takes statistics of the batch, and the fewest values that an example gives to one
    /// statistic.
    /// </summary>
    public (string Layer, double Values)? BatchStatistics { get; set; }

    /// <summary>About parameters that have no effect.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The whole network, which must end in scores.</summary>
    public IReadOnlyList<Stage> Network(LayerList layers, LayerShape input)
    {
        var (output, stages) = Sequence(layers, input, "the data are");
        if (output.Kind == LayerKind.Scores)
        {
            return Joined(stages);
        }

        var ending = output.Kind == LayerKind.Matrices ? "logeig and then a head" : "a head";
        throw new InputException(
            $"the network ends in {output}, and predicts nothing. End it with {ending}, such as linear without a size.",
            (layers.Layers is [.., var last] ? last.Place : null) ?? layers.Place);
    }

    /// <summary>Layers inside another.</summary>
    public (LayerShape Output, Forward Forward) Nested(LayerList layers, LayerShape input, string owner)
    {
        if (++_depth > MaxDepth)
        {
            throw new InputException($"{owner} lies {_depth} levels deep in other layers; the limit is {MaxDepth}.");
        }

        var (output, stages) = Sequence(layers, input, $"{owner} is given");
        _depth--;
        return (output, (x, pass) => stages.Aggregate(x, (current, stage) => stage.Forward(current, pass)));
    }

    /// <summary>Neighbours that take samples in parts become one stage, so that what lies between them is never kept whole.</summary>
    private static List<Stage> Joined(List<Stage> stages)
    {
        var joined = new List<Stage>();
        foreach (var stage in stages)
        {
            if (!stage.TakesWholeSet && joined is [.., { TakesWholeSet: false } earlier])
            {
                joined[^1] = new((x, pass) => stage.Forward(earlier.Forward(x, pass), pass));
            }
            else
            {
                joined.Add(stage);
            }
        }

        return joined;
    }

    private static Forward Named(string layer, Forward forward) => (x, pass) =>
    {
        pass.Layer = layer;
        return forward(x, pass);
    };

    private static string Mismatch(LayerInfo wanted, string name, string giver, LayerShape input)
    {
        var takers = LayerCatalogue.All.Where(layer => layer.Takes.Contains(input.Kind)).Select(layer => layer.Name).ToList();
        var cure = takers.Count == 0
            ? "A head must come last; give linear a size to make it a hidden layer."
            : $"These take {LayerShape.Describe(input.Kind)}: {string.Join(", ", takers)}.";
        return $"{name} takes {string.Join(" or ", wanted.Takes.Select(LayerShape.Describe))}, but {giver} {input}. {cure}";
    }

    private (LayerShape Output, List<Stage> Stages) Sequence(LayerList layers, LayerShape shape, string giver)
    {
        var stages = new List<Stage>();
        EigenFunction? waiting = null;
        var previous = "";
        void ApplyWaiting()
        {
            if (waiting is { } function)
            {
                stages.Add(new(Named(previous, (x, pass) => SpdOps.Apply(function, x, pass))));
                Work += Workload.Decomposition * shape.Size * shape.Last;
                waiting = null;
            }
        }

        foreach (var layer in layers.Layers)
        {
            var name = layer.Name ?? _names.Next(layer.Info.Name);
            var wholeSetBefore = WholeSetLayers;
            var block = InputException.At(layer.Place, () => Build(layer, name, shape, giver));
            if (block.Forward is { } forward)
            {
                ApplyWaiting();
                stages.Add(new(Named(name, forward), TakesWholeSet: WholeSetLayers > wholeSetBefore));
            }

            if (block.Then is { } next)
            {
                waiting = waiting is null ? next : waiting.Then(next);
            }

            shape = block.Output with { IndependentRows = block.IndependentRows };
            previous = name;
            giver = $"{name} gives";
        }

        ApplyWaiting();
        return (shape, stages);
    }

    private Block Build(ListedLayer layer, string name, LayerShape input, string giver)
    {
        if (!layer.Info.Takes.Contains(input.Kind))
        {
            throw new InputException(Mismatch(layer.Info, name, giver, input));
        }

        if (_layers.Count == MaxLayers)
        {
            throw new InputException($"the network has more than {MaxLayers} layers, which is the limit.");
        }

        // Its place is taken before the layers inside it take theirs.
        var place = _layers.Count;
        _layers.Add(new(name, _depth, input, 0));
        var context = new LayerContext(this, name, input);
        var block = layer.Layer.Build(context);
        context.Require(
            block.Output.Size <= Pipeline.MaxSampleValues,
            $"would give {block.Output} for each sample; the limit is {Pipeline.MaxSampleValues:N0} values.");
        _layers[place] = new(name, _depth, block.Output, context.Weights);
        Work += Math.Max(block.Work, block.Output.Size);
        Kept += Math.Max(block.Kept, block.Output.Size);
        return block;
    }
}
