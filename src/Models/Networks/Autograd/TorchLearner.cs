using System.Text;
using SpdBench.Models.Networks.Optimizers;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Networks.Training;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>Training steps by autograd. The host sends a batch's row numbers, or its values, and waits for nothing.</summary>
/// <param name="fetch">Gives the examples of these numbers.</param>
internal sealed class TorchLearner(
    TorchModel model,
    Func<int[], Minibatch> fetch,
    Objective objective,
    Optimizer optimizer) : ILearner
{
    /// <summary>The tally's loss and its count of right answers.</summary>
    private readonly Tensor _sums = model.Weights.Zeros(ScalarType.Float64, 2);
    private int _examples;

    public Optimizer Optimizer => optimizer;

    /// <summary>For layers that go by the epoch, or by the size of a batch.</summary>
    public TrainingPlan? Plan { get; set; }

    public Tally Tally
    {
        get
        {
            model.Faults.Raise();
            var sums = ComputeDevice.Download(_sums);
            return new(_examples, (int)sums[1], sums[0]);
        }

        set
        {
            using var sums = model.Weights.Device.Upload([value.Loss, value.Correct], ScalarType.Float64, 2);
            _sums.copy_(sums);
            _examples = value.Examples;
        }
    }

    public void Learn(ReadOnlyMemory<int> examples, long step, double rate)
    {
        model.MicroBatches.UntilItFits(model.IsDivisible, () => _sums.copy_(Differentiate(examples.ToArray(), step)));
        _examples += examples.Length;
        optimizer.Step(rate);
        model.Weights.Device.EndStep();
    }

    public byte[] Snapshot() => model.Weights.Snapshot();

    public void Restore(byte[] snapshot) => model.Weights.Restore(snapshot);

    public void Save(Stream stream)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        TensorState.Write(writer, model.Weights.Saved);
        optimizer.Write(writer);
    }

    public void Load(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        TensorState.Read(reader, model.Weights.Saved);
        optimizer.Read(reader);
    }

    /// <summary>Leaves the gradient of the mean loss in each weight, and gives what the tally's sums become.</summary>
    private Tensor Differentiate(int[] examples, long step)
    {
        optimizer.ClearGradients();
        var batch = fetch(examples);
        var sums = _sums.clone();
        var moment = Plan?.MomentOf(step, examples.Length);
        var partSize = model.IsDivisible ? model.MicroBatches.Size : examples.Length;
        model.MicroBatches.InParts(examples.Length, partSize, (start, count) =>
        {
            var (inputs, facts) = batch.Slice(start, count);
            var masks = new DropoutMasks(model.Context.Seed, step, start, count);
            var outputs = model.Apply(inputs, model.Pass(masks, facts.Domains, moment));
            var loss = objective.Sum(outputs, facts.Truths, facts.Weights);
            model.Faults.FailIf(FaultMonitor.NotFinite(loss), "the loss is no longer finite");
            CustomGradient.Backward(loss / examples.Length);

            var correct = outputs.detach().argmax(1).to(ScalarType.Float64).eq(facts.Truths).to(ScalarType.Float64);
            sums.add_(cat([loss.detach().to(ScalarType.Float64), correct.sum(0, keepdim: true)]));
        });
        return sums;
    }
}
