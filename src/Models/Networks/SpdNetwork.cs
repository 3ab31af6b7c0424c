using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Models.Networks.Algebra;
using SpdBench.Models.Networks.Layers;
using SpdBench.Models.Networks.Optimizers;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks;

/// <summary>An SPDNet and its optimiser, on one backend. Use it from one thread.</summary>
internal sealed class SpdNetwork : IDisposable
{
    private const int MostToEvaluate = 32;

    private readonly SpdNet _options;
    private readonly Backend _backend;
    private readonly Chain _layers;
    private readonly int _classes;
    private readonly HostValues _logits = new();

    public SpdNetwork(SpdNet options, IReadOnlyList<int> dims, InitialWeights initial, string device, Action<string> warn)
    {
        (_options, _classes) = (options, initial.Biases.Length);
        _backend = TorchRuntime.CudaIndex(device) is null && options.Path == ComputePath.Tuned ? new SimdBackend() : new TorchBackend(device);
        var factory = new LayerFactory(options, _backend, warn);
        (_layers, Parameters) = (factory.Network(dims, initial), factory.Parameters);
    }

    public List<Parameter> Parameters { get; }

    /// <summary>One step on some rows. Gives their mean cross-entropy, and how many were classed rightly, from before the step.</summary>
    /// <param name="weights">For each sample of the set, with mean 1; or null.</param>
    public (double Loss, int Correct) Train(SampleSet samples, ReadOnlyMemory<int> rows, double[]? weights = null)
    {
        var result = Differentiate(samples, rows, weights);
        foreach (var parameter in Parameters)
        {
            parameter.Step(_options.Lr);
        }

        return result;
    }

    /// <summary>The forward and backward passes of a step, which leave each parameter's gradient in it.</summary>
    public (double Loss, int Correct) Differentiate(SampleSet samples, ReadOnlyMemory<int> rows, double[]? weights = null)
    {
        var logits = Forward(samples, rows, training: true);
        var (count, loss, correct) = (rows.Length, 0.0, 0);
        for (var k = 0; k < count; k++)
        {
            var row = logits.Slice(k * _classes, _classes);
            var (label, share) = (samples.Labels.Labels![rows.Span[k]], (weights?[rows.Span[k]] ?? 1) / count);
            var own = row[label];
            correct += TensorPrimitives.IndexOfMax(row) == label ? 1 : 0;
            loss += share * (ClassScores.Softmax(row) - own);
            row[label] -= 1;
            EntryLoops.Mix(share, row, 0, row, row);
        }

        _layers.Backward(_backend.Upload(logits, 1, count, _classes).Transpose());
        return (loss, correct);
    }

    /// <summary>[samples, classes], from the running statistics.</summary>
    public double[] Logits(SampleSet samples, CancellationToken cancellation)
    {
        var logits = new double[checked(samples.Count * _classes)];
        foreach (var rows in Enumerable.Range(0, samples.Count).Chunk(Math.Min(_options.BatchSize, MostToEvaluate)))
        {
            cancellation.ThrowIfCancellationRequested();
            Forward(samples, rows, training: false).CopyTo(logits.AsSpan(rows[0] * _classes));
        }

        return logits;
    }

    /// <summary>Writes parameters, moments and running statistics.</summary>
    public void Save(Stream stream) => Sync(new Archive(_backend, stream, reading: false));

    public void Load(Stream stream) => Sync(new Archive(_backend, stream, reading: true));

    public void Dispose() => _backend.Dispose();

    private void Sync(Archive archive)
    {
        Parameters.ForEach(parameter => parameter.Sync(archive));
        _layers.Sync(archive);
    }

    private Span<double> Forward(SampleSet samples, ReadOnlyMemory<int> rows, bool training)
    {
        _backend.EndStep();
        var logits = _logits.Resize(rows.Length * _classes);
        _layers.Forward(_backend.Samples(samples, rows), training).Transpose().Read(logits);
        return double.IsFinite(EntryLoops.Dot(logits, logits)) ? logits : throw new ArithmeticException("the logits hold NaN or have overflowed");
    }
}
