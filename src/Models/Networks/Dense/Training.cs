using System.Diagnostics;
using System.Text;
using System.Text.Json;
using SpdBench.Models.Pipelines;
using TorchSharp;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Dense;

/// <summary>
/// Mini-batch training of a classifier, which can be saved after any batch. The order of the examples and the dropout masks
/// follow from the seed and the count of steps, so a resumed run goes on with the same bits.
/// </summary>
/// <param name="examples">How many there are in a pass. The last batch may be short.</param>
internal abstract class Training(MomentOptimiser optimiser, int examples, int batchSize, int passes, FitContext context)
{
    private List<TrainingPoint> _curve = [];
    private Tally _tally = new(0, 0, 0, 0);

    protected int BatchesPerPass { get; } = (int)(((long)examples + batchSize - 1) / batchSize);

    protected long Steps => optimiser.Steps;

    protected virtual bool HasStopped => false;

    /// <summary>Batches between two points of the curve, counted within each pass.</summary>
    protected virtual int BatchesPerPoint => BatchesPerPass;

    /// <exception cref="ArithmeticException">The loss is no longer finite.</exception>
    public void Run()
    {
        NativeHeap.Keep();
        Resume();
        var (order, total) = ((int[]?)null, (long)passes * BatchesPerPass);
        while (Steps < total && !HasStopped)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var (pass, batch) = ((int)(Steps / BatchesPerPass), (int)(Steps % BatchesPerPass));
            order = batch == 0 || order is null ? Streams.Random(context.Seed, Purpose.Order, pass).Permutation(examples) : order;
            Learn(order[(batch * batchSize)..(int)Math.Min(examples, (batch + 1L) * batchSize)], pass);
            if ((batch + 1) % BatchesPerPoint == 0 || Steps == total)
            {
                AddPoint();
            }

            if (context.Checkpoints is { IsDue: true } checkpoints)
            {
                checkpoints.Save(Save);
            }
        }
    }

    /// <summary>Adds the gradient of the batch's mean loss to the weights', through <see cref="Backward"/>.</summary>
    protected abstract void Accumulate(int[] batch);

    protected abstract double Rate(int pass);

    /// <summary>Adds the validation set's scores to a point of the curve.</summary>
    protected abstract void Validate(Dictionary<string, double> values);

    protected virtual void Write(BinaryWriter writer)
    {
    }

    protected virtual void Read(BinaryReader reader)
    {
    }

    /// <summary>Propagates the loss of some of a batch's examples.</summary>
    protected void Backward(Tensor logits, int[] labels, double smoothing, int batchLength)
    {
        var loss = CrossEntropy.Sum(logits, labels, smoothing);
        (loss / batchLength).backward();
        var correct = logits.argmax(1).cpu().data<long>().ToArray().Zip(labels).Count(pair => pair.First == pair.Second);
        _tally = _tally with { Examples = _tally.Examples + labels.Length, Correct = _tally.Correct + correct, Loss = _tally.Loss + loss.ToDouble() };
    }

    private void Learn(int[] batch, int pass)
    {
        var start = Stopwatch.GetTimestamp();
        Accumulate(batch);
        if (!double.IsFinite(_tally.Loss))
        {
            throw new ArithmeticException($"The loss is no longer finite, at step {Steps + 1}. Lower the learning rate.");
        }

        optimiser.Step(Rate(pass));
        _tally = _tally with { Seconds = _tally.Seconds + Stopwatch.GetElapsedTime(start).TotalSeconds };
    }

    private void AddPoint()
    {
        var values = new Dictionary<string, double> { ["train_loss"] = _tally.Loss / _tally.Examples, ["train_accuracy"] = (double)_tally.Correct / _tally.Examples };
        Validate(values);
        _curve.Add(new TrainingPoint((double)Steps / BatchesPerPass, passes, _tally.Seconds, values));
        _tally = new(0, 0, 0, 0);
        context.Report(_curve[^1]);
    }

    private void Save(Stream stream)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        writer.Write(JsonSerializer.Serialize(new History(_curve, _tally)));
        optimiser.Write(writer);
        Write(writer);
    }

    private void Resume()
    {
        if (context.Checkpoints?.OpenLatest() is { } stream)
        {
            using var reader = new BinaryReader(stream);
            (_curve, _tally) = JsonSerializer.Deserialize<History>(reader.ReadString())!;
            optimiser.Read(reader);
            Read(reader);
            _curve.ForEach(context.Report);
        }
    }

    /// <summary>Sums since the last point of the curve.</summary>
    private sealed record Tally(int Examples, int Correct, double Loss, double Seconds);

    private sealed record History(List<TrainingPoint> Curve, Tally Tally);
}
