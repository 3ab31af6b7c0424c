using SpdBench.Inputs;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Pipelines;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>How many examples go through a network at a time. The number is halved whenever memory runs out.</summary>
internal sealed class MicroBatches(int size, ComputeDevice device, FitContext context)
{
    public int Size { get; private set; } = size;

    /// <summary>
    /// Calls <paramref name="process"/> with the start and the length of each part, and frees the tensors that it
    /// makes.
    /// </summary>
    public void InParts(int count, int partSize, Action<int, int> process)
    {
        for (var start = 0; start < count; start += partSize)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            using var scope = NewDisposeScope();
            process(start, Math.Min(partSize, count - start));
        }
    }

    /// <summary>The results of the parts, joined along the first dimension.</summary>
    public Tensor Join(int count, int partSize, Func<int, int, Tensor> compute)
    {
        using var scope = NewDisposeScope();
        var results = new List<Tensor>();
        InParts(count, partSize, (start, length) => results.Add(compute(start, length).MoveToOuterDisposeScope()));
        return cat(results).MoveToOuterDisposeScope();
    }

    /// <summary>Does some work that reads <see cref="Size"/>, and does it again from its start until it fits.</summary>
    /// <param name="divisible">False for work that takes a whole batch at once.</param>
    /// <exception cref="InputException">It does not fit on the device at any size.</exception>
    public T UntilItFits<T>(bool divisible, Func<T> work)
    {
        while (true)
        {
            try
            {
                using var scope = NewDisposeScope();
                return work();
            }
            catch (Exception error) when (TorchRuntime.IsOutOfMemory(error) && divisible && Size > 1)
            {
                Size /= 2;
                context.Log($"The device ran out of memory, so the micro-batch is now {Size}.");
            }
            catch (Exception error) when (TorchRuntime.IsOutOfMemory(error) && !device.IsHost)
            {
                var cure = divisible
                    ? "even for one example. Make the network smaller"
                    : "and a batch normalisation needs the whole batch at once. Lower batch_size";
                throw new InputException($"The GPU ran out of memory, {cure}, or retry the run on a larger GPU.", inner: error);
            }
        }
    }
}
