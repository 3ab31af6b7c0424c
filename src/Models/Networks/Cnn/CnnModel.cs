using SpdBench.Datasets.Samples;
using SpdBench.Models.Networks.Dense;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Pipelines;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Cnn;

/// <summary>The network of a <c>cnn</c> step on its device, for as long as it trains or predicts.</summary>
internal sealed class CnnModel : IDisposable
{
    private readonly ConvolutionalNetwork _step;
    private readonly ChannelScaler _scaler;
    private readonly FitContext _context;
    private readonly CnnNetwork _network;
    private readonly int _classes;

    public CnnModel(ConvolutionalNetwork step, SampleSet like, ChannelScaler scaler, FitContext context)
    {
        (_step, _scaler, _context, _classes) = (step, scaler, context, like.Labels.Classes.Count);
        Weights = new WeightStore(TorchRuntime.Open(context.Device), float32);
        _network = new CnnNetwork(Weights, Streams.Random(context.Seed, Purpose.Weights), step, like.Shape.Dims[0], like.Shape.Dims[1], _classes);
    }

    public WeightStore Weights { get; }

    public void Train(SampleSet train) => new CnnTraining(this, train).Run();

    public LogProbabilities Evaluate(SampleSet samples)
    {
        using var frozen = no_grad();
        var outputs = new LogProbabilities(_classes);
        foreach (var rows in Enumerable.Range(0, samples.Count).Chunk(_step.BatchSize))
        {
            using var scope = NewDisposeScope();
            outputs.Add(Logits(samples, rows, Dropout.Off));
        }

        return outputs;
    }

    public void Dispose() => Weights.Dispose();

    private Tensor Logits(SampleSet samples, int[] rows, Dropout dropout) =>
        _network.Apply(tensor(_scaler.Apply(samples, rows), [rows.Length, samples.Shape.Dims[0], samples.Shape.Dims[1]], device: Weights.Device), dropout);

    private sealed class CnnTraining(CnnModel model, SampleSet train)
        : Training(new Adadelta(model.Weights), train.Count, model._step.BatchSize, model._step.Epochs, model._context)
    {
        protected override void Accumulate(int[] batch)
        {
            using var scope = NewDisposeScope();
            var dropout = new Dropout(model._step.Dropout, model._context.Seed, Steps, 0, batch.Length);
            Backward(model.Logits(train, batch, dropout), Array.ConvertAll(batch, row => train.Labels.Labels![row]), smoothing: 0, batch.Length);
        }

        protected override double Rate(int pass) => model._step.LearningRate;

        protected override void Validate(Dictionary<string, double> values)
        {
            if (model._context.Validation is { Count: > 0, Labels.Labels: { } truth } validation)
            {
                model.Evaluate(validation).Score(truth, values);
            }
        }
    }
}
