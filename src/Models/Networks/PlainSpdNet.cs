using System.Runtime.InteropServices;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Layers;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Networks.Tuned;
using SpdBench.Models.Pipelines;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks;

/// <summary>One of the two ways in which <c>spdnet</c> computes. Each can go on from the state that the other saved.</summary>
internal interface ISpdNetPath : ILearner, IDisposable
{
    NetworkOutputs Evaluate(SampleSet samples);
}

/// <summary>
/// <c>spdnet</c> as the layers of a <c>network</c>, on any device. Its state is written as <see cref="TunedSpdNet"/> writes it:
/// each weight with its steps and moments, and then the statistics, all as raw doubles.
/// </summary>
internal sealed class PlainSpdNet : ISpdNetPath
{
    private readonly SampleModel _model;
    private readonly TorchLearner _learner;

    /// <param name="train">Empty for a network that only predicts.</param>
    public PlainSpdNet(SpdNet options, SampleSet train, RandomState random, FitContext context)
    {
        var network = AsNetwork(options, train.Shape);
        var encoding = new SampleEncoding(train.Shape, train.Labels, InputScaler.None);
        _model = network.Plan(train.Shape, train.Labels).Open(SpdNet.StepName, encoding, random, context);
        _learner = network.Learner(_model, train);
    }

    public Tally Tally
    {
        get => _learner.Tally;
        set => _learner.Tally = value;
    }

    public void Learn(ReadOnlyMemory<int> examples, long step, double rate) => _learner.Learn(examples, step, rate);

    public NetworkOutputs Evaluate(SampleSet samples) => _model.Evaluate(samples);

    public void Save(Stream stream)
    {
        void Write(double[] values) => stream.Write(MemoryMarshal.AsBytes<double>(values));
        Visit(tensor => Write(ComputeDevice.Download(tensor)), state => Write([state.Steps]));
    }

    public void Load(Stream stream)
    {
        double[] Read(long count)
        {
            var values = new double[count];
            stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }

        void ReadTensor(Tensor tensor)
        {
            using var uploaded = _model.Weights.Device.Upload(Read(tensor.numel()), tensor.dtype, tensor.shape);
            tensor.copy_(uploaded);
        }

        using var frozen = no_grad();
        Visit(ReadTensor, state => state.Steps = (long)Read(1)[0]);
    }

    public void Dispose() => _model.Dispose();

    /// <summary>The <c>network</c> step that computes the same.</summary>
    private static LayeredNetwork AsNetwork(SpdNet options, DataShape shape)
    {
        var dims = options.DimsFor(shape);
        var layers = new List<ListedLayer>();
        for (var stage = 1; stage < dims.Count; stage++)
        {
            layers.Add(new(new BiMap { Size = dims[stage] }, Name: $"BiMap of stage {stage}"));
            layers.Add(new(options.NormLayer, Name: $"normalisation of stage {stage}"));
            layers.Add(stage < dims.Count - 1
                ? new(new ReEig { Floor = options.Reeig }, Name: $"ReEig of stage {stage}")
                : new(new LogEig(), Name: "LogEig"));
        }

        return new()
        {
            Layers = new([.. layers, new(new TriangleHead())]),
            Optimizer = options.Optimizer == OptimizerKind.Adam ? NetworkOptimizer.Adam : NetworkOptimizer.RiemannianAdam,
            Lr = options.Lr,
            Epochs = options.Epochs,
            BatchSize = options.BatchSize,
        };
    }

    /// <summary>Goes through the state in its stored order.</summary>
    private void Visit(Action<Tensor> tensor, Action<Optimizers.WeightState> steps)
    {
        foreach (var state in _learner.Optimizer.States)
        {
            tensor(state.Weight.Value);
            steps(state);
            state.Moments.ToList().ForEach(tensor);
        }

        _model.Weights.Statistics.ToList().ForEach(tensor);
    }

    /// <summary>
    /// The layer <c>linear</c> on a symmetric matrix, holding one triangle of its weights as <see cref="LinearHead"/> does.
    /// </summary>
    [Layer("linear", "", LayerKind.Symmetric)]
    private sealed class TriangleHead : Layer
    {
        public override Block Build(LayerContext context)
        {
            var n = context.Input.Last;
            var classes = context.Outputs;
            var length = n * (n + 1) / 2;
            var weight = context.Weight(
                "weight",
                [classes, length],
                random => LinearHead.Fold(InitialValues.Uniform(random, classes * n * n, 1.0 / n), n));
            var bias = context.Uniform("bias", 1.0 / n, classes);

            var entries = Enumerable.Range(0, n).SelectMany(row => Enumerable.Range(0, row + 1).Select(column => (row, column)));
            var places = context.Constant([length], () => [.. entries.Select(entry => (double)((entry.row * n) + entry.column))]);
            var mirrored = context.Constant([length], () => [.. entries.Select(entry => entry.row == entry.column ? 0.0 : 1)]);
            return new(context.Input.Vector(classes, LayerKind.Scores), (x, pass) =>
            {
                // The mirror image of a weight acts too, but has a gradient of its own, which is the same.
                var features = x.flatten(1).index_select(1, places(pass).to(ScalarType.Int64));
                var mirrors = nn.functional.linear(features * mirrored(pass), weight(pass).detach());
                return nn.functional.linear(features, weight(pass), bias(pass)) + mirrors;
            });
        }
    }
}
