using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>
/// <c>spdnet</c> on Geometry's kernels, with backward passes written by hand. It never loads libtorch, and a steady step
/// allocates nothing. Use it from one thread.
/// </summary>
internal sealed class TunedSpdNet : ISpdNetPath
{
    private const int MaxEvaluated = 32;

    private readonly SampleSet _train;
    private readonly double[]? _weights;
    private readonly BatchPool _pool;
    private readonly Chain _layers;
    private readonly int _classes;
    private readonly int _evaluated;
    private readonly CancellationToken _cancellation;
    private readonly HostValues _logits = new();
    private int _examples;
    private int _correct;
    private double _loss;

    /// <param name="train">Empty for a network that only predicts.</param>
    public TunedSpdNet(SpdNet options, SampleSet train, InitialWeights initial, FitContext context)
    {
        _train = train;
        _weights = SampleWeights.Of(train.Labels);
        _classes = initial.Biases.Length;
        _evaluated = Math.Min(options.BatchSize, MaxEvaluated);
        _cancellation = context.Cancellation;
        _pool = new BatchPool(new Cores(context.Threads));
        var factory = new LayerFactory(options, _pool, context.Warn);
        _layers = factory.Network(options.DimsFor(train.Shape), initial);
        Parameters = factory.Parameters;
    }

    public List<TunedParameter> Parameters { get; }

    public Tally Tally
    {
        get => new(_examples, _correct, _loss);
        set => (_examples, _correct, _loss) = value;
    }

    public void Learn(ReadOnlyMemory<int> examples, long step, double rate)
    {
        var (loss, correct) = Differentiate(examples);
        _examples += examples.Length;
        _correct += correct;
        _loss += loss * examples.Length;
        foreach (var parameter in Parameters)
        {
            parameter.Step(rate);
        }
    }

    /// <summary>
    /// Leaves each parameter's gradient in it. Gives the rows' mean cross-entropy, and how many were classed rightly.
    /// </summary>
    public (double Loss, int Correct) Differentiate(ReadOnlyMemory<int> rows)
    {
        var logits = Forward(_train, rows, training: true);
        var loss = 0.0;
        var correct = 0;
        for (var k = 0; k < rows.Length; k++)
        {
            var row = logits.Slice(k * _classes, _classes);
            var label = _train.Labels.Labels![rows.Span[k]];
            var share = (_weights?[rows.Span[k]] ?? 1) / rows.Length;
            var own = row[label];
            correct += TensorPrimitives.IndexOfMax(row) == label ? 1 : 0;
            loss += share * (ClassScores.Softmax(row) - own);
            row[label] -= 1;
            EntryLoops.Mix(share, row, 0, row, row);
        }

        _layers.Backward(_pool.Copy(logits, 1, rows.Length, _classes).Transpose());
        return (loss, correct);
    }

    public NetworkOutputs Evaluate(SampleSet samples)
    {
        var logits = new DenseMatrix(samples.Count, _classes);
        foreach (var rows in Enumerable.Range(0, samples.Count).Chunk(_evaluated))
        {
            _cancellation.ThrowIfCancellationRequested();
            Forward(samples, rows, training: false).CopyTo(logits.Values.AsSpan(rows[0] * _classes));
        }

        return new(logits);
    }

    public void Save(Stream stream) => Sync(new Archive(stream, reading: false));

    public void Load(Stream stream) => Sync(new Archive(stream, reading: true));

    public void Dispose() => _pool.Dispose();

    private void Sync(Archive archive)
    {
        Parameters.ForEach(parameter => parameter.Sync(archive));
        _layers.Sync(archive);
    }

    private Span<double> Forward(SampleSet samples, ReadOnlyMemory<int> rows, bool training)
    {
        _pool.EndStep();
        var logits = _logits.Resize(rows.Length * _classes);
        _layers.Forward(_pool.Samples(samples, rows), training).Transpose().All.CopyTo(logits);
        return double.IsFinite(EntryLoops.Dot(logits, logits)) ? logits : throw new ArithmeticException(Breakdowns.Outputs);
    }
}
