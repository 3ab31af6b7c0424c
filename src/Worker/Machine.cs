using System.Runtime.InteropServices;
using SpdBench.Contracts;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Pipelines;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker;

/// <summary>What this machine and this build say of themselves.</summary>
public static class Machine
{
    public static string Version { get; } = typeof(Machine).Assembly.GetName().Version!.ToString(3);

    public static string Cpu { get; } = (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo") : [])
        .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[1].Trim()
        ?? Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER")
        ?? RuntimeInformation.ProcessArchitecture.ToString();

    /// <exception cref="PlatformNotSupportedException">The device is not there.</exception>
    internal static WorkerInfo Declare(WorkerSettings settings)
    {
        if (settings.Device != "cpu")
        {
            TorchRuntime.Open(settings.Device);
        }

        var lacking = TorchRuntime.IsInstalled ? [] : TorchRuntime.Steps;
        return new(settings.Id, settings.Name, settings.Device, settings.Slots, settings.MemoryBytes)
        {
            Version = Version,
            Protocol = Cluster.Protocol,
            Cpu = Cpu,
            Steps = StepCatalogue.All.ExceptBy(lacking, step => step.Name).ToDictionary(step => step.Name, step => step.Version),
            StepsWithoutTorch = lacking,
            Programs = settings.ReadPrograms(),
        };
    }

    internal static Provenance Provenance(string device, string dataHash) =>
        new(Version, device, Cpu, RuntimeInformation.FrameworkDescription, dataHash);
}
