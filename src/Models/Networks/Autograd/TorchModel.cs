using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Pipelines;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>A network on its device, for as long as it trains or predicts. Use it from one thread.</summary>
internal abstract class TorchModel : IDisposable
{
    private readonly string _step;
    private readonly List<DeviceTable> _tables = [];

    /// <param name="step">The step's name, for messages.</param>
    protected TorchModel(string step, ScalarType type, FitContext context)
    {
        _step = step;
        Context = context;
        Weights = new WeightStore(ComputeDevice.Open(context), type);
        Faults = new FaultMonitor(Weights, context.Warn);
        NativeHeap.Keep();
    }

    public FitContext Context { get; }

    public WeightStore Weights { get; }

    public FaultMonitor Faults { get; }

    public abstract MicroBatches MicroBatches { get; }

    /// <summary>False if a layer takes statistics of the batch, which parts of it would change.</summary>
    public virtual bool IsDivisible => true;

    /// <summary>[examples, …] → [examples, outputs].</summary>
    public abstract Tensor Apply(Tensor inputs, Pass pass);

    /// <param name="masks">Null for evaluation.</param>
    public Pass Pass(DropoutMasks? masks, BatchDomains? domains = null, TrainingMoment? moment = null, bool refits = false) =>
        new(_step, Faults, masks, domains) { Moment = moment ?? new(Epoch: 0), Refits = refits };

    public void Dispose()
    {
        _tables.ForEach(table => table.Dispose());
        Weights.Dispose();
    }

    /// <summary>Data that last as long as the model.</summary>
    protected DeviceTable Table(int count, long[] rowShape, ScalarType type, RowWriter write)
    {
        var table = new DeviceTable(Weights.Device, count, rowShape, type, write);
        _tables.Add(table);
        if (!table.IsResident && !Weights.Device.IsHost)
        {
            Context.Log($"{count:N0} samples do not fit on the device, so each batch is uploaded when it is needed.");
        }

        return table;
    }

    /// <summary>Computes outputs without gradients, and brings them to the host.</summary>
    protected double[] Evaluate(Func<Tensor> compute)
    {
        using var frozen = no_grad();
        var values = MicroBatches.UntilItFits(divisible: true, () => ComputeDevice.Download(compute()));
        Faults.Raise();
        return values;
    }
}
