using System.Runtime.InteropServices;
using SpdBench.Models.Networks.Torch;

namespace SpdBench.Models.Tests.Networks;

/// <summary>
/// Counts the operations of this thread that move values between host and device, or wait for them. libtorch's own profiling
/// hook reports each operation, so none can be left out; those that another operation calls are libtorch's, and are not counted.
/// The hooks allocate nothing: a collection during an operation would free the numbers that TorchSharp has passed to it.
/// </summary>
internal sealed unsafe class TransferCounter : IDisposable
{
    private static readonly byte[][] Waits = Array.ConvertAll(
        ["item", "_local_scalar_dense", "is_nonzero", "nonzero", "equal", "allclose", "masked_select"],
        name => System.Text.Encoding.ASCII.GetBytes($"aten::{name}"));

    [ThreadStatic]
    private static TransferCounter t_current;

    private readonly delegate* unmanaged<nint, byte*> _name;
    private readonly delegate* unmanaged<nint, byte*> _overload;

    /// <summary>For each operation under way, whether it counts as a caller.</summary>
    private readonly Stack<bool> _open = new(256);
    private readonly ulong _handle;
    private int _callers;
    private bool _moving;
    private int _finished;

    public TransferCounter()
    {
        // Scope 0 is the operations, and scope 1 the nodes of a backward pass.
        var callback = new Callback { Start = &Start, End = &End, Probability = 1, Scopes = 0b11 };
        LazyDevice.Open();
        _name = (delegate* unmanaged<nint, byte*>)NativeSettings.Find("_ZNK2at14RecordFunction4nameEv");
        _overload = (delegate* unmanaged<nint, byte*>)NativeSettings.Find("_ZNK2at14RecordFunction13overload_nameEv");
        t_current = this;
        _handle = (
            (delegate* unmanaged<Callback, ulong>)NativeSettings.Find(
                "_ZN2at22addThreadLocalCallbackENS_22RecordFunctionCallbackE"))(callback);
    }

    /// <summary>The hook's calling convention is written down for one platform.</summary>
    public static bool IsAvailable => OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture == Architecture.X64;

    public int Transfers { get; set; }

    public void Dispose() => ((delegate* unmanaged<ulong, void>)NativeSettings.Find("_ZN2at14removeCallbackEm"))(_handle);

    /// <summary>It returns an empty <c>unique_ptr</c>, through the hidden first argument.</summary>
    [UnmanagedCallersOnly]
    private static nint* Start(nint* result, nint operation)
    {
        t_current.Enter(operation);
        *result = 0;
        return result;
    }

    [UnmanagedCallersOnly]
    private static void End(nint operation, nint context) => t_current.Leave();

    private static bool IsWait(ReadOnlySpan<byte> name)
    {
        foreach (var wait in Waits)
        {
            if (name.SequenceEqual(wait))
            {
                return true;
            }
        }

        return false;
    }

    private void Enter(nint operation)
    {
        var name = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(_name(operation));
        if (_callers == 0)
        {
            // The overload that takes only a type is a cast on the device.
            _moving = name.SequenceEqual("aten::to"u8)
                && !MemoryMarshal.CreateReadOnlySpanFromNullTerminated(_overload(operation)).SequenceEqual("dtype"u8);
        }

        var transfers = _callers == 0 ? IsWait(name) : _callers == 1 && _moving && name.SequenceEqual("aten::_to_copy"u8);
        Transfers += transfers && !LazyDevice.IsRunning ? 1 : 0;

        // The engine runs our own backward passes inside these two.
        var isCaller = !name.StartsWith("autograd::"u8) && name.IndexOf("CSharpNode"u8) < 0;
        _open.Push(isCaller);
        _callers += isCaller ? 1 : 0;
    }

    /// <summary>
    /// The lazy device compiles all that it has recorded whenever it meets an operation that it lacks, so keep that short.
    /// </summary>
    private void Leave()
    {
        _callers -= _open.Pop() ? 1 : 0;
        if (!LazyDevice.IsRunning && _callers == 0 && ++_finished % 16 == 0)
        {
            LazyDevice.RunRecorded();
        }
    }

    private struct Callback
    {
        public delegate* unmanaged<nint*, nint, nint*> Start;
        public delegate* unmanaged<nint, nint, void> End;
        public double Probability;
        public ulong Scopes;
#pragma warning disable CS0649 // libtorch reads it: whether inputs, outputs and ids are wanted.
        public ulong Needs;
#pragma warning restore CS0649
    }
}
