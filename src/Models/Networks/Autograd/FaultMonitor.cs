using SpdBench.Models.Networks.Torch;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>
/// Takes the checks that layers make. On the CPU a fault is raised at once. A device would have to be waited for, so there the
/// first fault and each warning are noted in its own memory, until <see cref="Raise"/>.
/// </summary>
internal sealed class FaultMonitor(WeightStore store, Action<string> warn)
{
    private readonly List<string> _faults = [];
    private readonly Dictionary<string, Tensor> _warnings = [];

    /// <summary>One more than the place of the first fault among <see cref="_faults"/>; 0 for none.</summary>
    private readonly Tensor _first = store.Zeros(ScalarType.Float64, 1);

    /// <summary>True if any entry is NaN or infinite. It reads the tensor once.</summary>
    public static Tensor NotFinite(Tensor values) => values.detach().sum().mul_(0).isnan();

    /// <exception cref="ArithmeticException">On the CPU, if any entry of <paramref name="condition"/> is true.</exception>
    public void FailIf(Tensor condition, string problem)
    {
        if (store.Device.IsHost)
        {
            if (condition.any().item<bool>())
            {
                throw new ArithmeticException(problem);
            }

            return;
        }

        if (!_faults.Contains(problem))
        {
            _faults.Add(problem);
        }

        _first.masked_fill_(_first.eq(0).logical_and(condition.any()), _faults.IndexOf(problem) + 1);
    }

    public void Warn(string warning) => warn(warning);

    public void WarnIf(Tensor condition, string warning)
    {
        if (store.Device.IsHost)
        {
            if (condition.any().item<bool>())
            {
                warn(warning);
            }

            return;
        }

        if (!_warnings.TryGetValue(warning, out var flag))
        {
            flag = store.Zeros(ScalarType.Float64, 1);
            _warnings.Add(warning, flag);
        }

        flag.masked_fill_(condition.any(), 1);
    }

    /// <summary>Gives the warnings that the device has noted, and throws its first fault, which it then forgets.</summary>
    public void Raise()
    {
        if (store.Device.IsHost)
        {
            return;
        }

        using var scope = NewDisposeScope();
        var flags = ComputeDevice.Download(cat([_first, .. _warnings.Values]));
        foreach (var (warning, _) in _warnings.Keys.Zip(flags.Skip(1)).Where(pair => pair.Second > 0))
        {
            warn(warning);
        }

        if (flags[0] > 0)
        {
            _first.zero_();
            throw new ArithmeticException(_faults[(int)flags[0] - 1]);
        }
    }
}
