using System.CommandLine;
using System.Data.Common;
using System.Runtime.InteropServices;
using SpdBench.Cli.Backends;
using SpdBench.Cli.Terminal;
using SpdBench.Geometry;
using SpdBench.Inputs;
using SpdBench.Models.Networks.SelfCheck;
using SpdBench.Models.Networks.Torch;
using SpdBench.Service;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker;

namespace SpdBench.Cli.Commands;

internal static class DoctorCommand
{
    private static readonly Option<string> Device = new("--device")
    {
        Description = "Also check that networks give the reference values on cuda:K or cpu, and time a step there.",
        HelpName = "DEVICE",
    };

    private enum Health
    {
        Ok,
        Note,
        Problem,
    }

    public static Command Create() =>
        new Command("doctor", "Check libtorch, CUDA, vector width, database and cluster, and say how to mend each.")
    {
        Options.Json,
        Options.Server,
        Options.Database,
        Device,
    }.Does(RunAsync);

    private static async Task<int> RunAsync(ParseResult args, CancellationToken cancellation)
    {
        var torch = TorchRuntime.Probe();
        Finding[] findings =
        [
            new(
                "spdbench",
                Health.Ok,
                $"{Machine.Version} on {RuntimeInformation.FrameworkDescription}; "
                + $"{Output.Count(Environment.ProcessorCount, "core")} of {Machine.Cpu}"),
            Simd.VectorBits >= 128
                ? new("vectors", Health.Ok, $"{Simd.VectorBits} bits: {Simd.VectorBits / 64} matrices at a time")
                : new(
                    "vectors",
                    Health.Note,
                    "No SIMD instructions are in use, so runs are several times slower. Unset DOTNET_EnableHWIntrinsic."),
            TorchRuntime.IsInstalled
                ? new("libtorch", torch.Problem is null ? Health.Ok : Health.Problem, torch.Problem ?? torch.Version!)
                : new("libtorch", Health.Note, $"Not here. For {string.Join(", ", TorchRuntime.Steps)}, {Needs.TorchCure}."),
            torch.CudaDevices > 0
                ? new("cuda", Health.Ok, Output.Count(torch.CudaDevices, "device"))
                : new(
                    "cuda",
                    Health.Note,
                    "Not available, so runs use the CPU. "
                    + "For a GPU, install NVIDIA's driver and build with SPDBENCH_BUILD=-p:Torch=cuda."),
            .. args.GetValue(Device) is { } device ? CheckDevice(device.Trim().ToLowerInvariant()) : [],
            await CheckAsync(
                "database",
                "Check --home and its permissions, or --database and that PostgreSQL is up.",
                () => DatabaseAsync(args, cancellation)),
            await CheckAsync(
                "cluster",
                "Check --server and SPDBENCH_TOKEN, and that 'spdbench serve' is running there.",
                () => ClusterAsync(args, cancellation)),
        ];
        Output.List(
            findings,
            args.GetValue(Options.Json),
            "",
            ["check", "state", "finding"],
            finding => [finding.Check, Json.Word(finding.State), finding.Detail]);
        return findings.Any(finding => finding.State == Health.Problem) ? ExitCode.Failed : ExitCode.Done;
    }

    private static List<Finding> CheckDevice(string device)
    {
        try
        {
            return [.. DeviceCheck.Run(device).Select(finding =>
                new Finding($"{device}: {finding.Check}", finding.Passed ? Health.Ok : Health.Problem, finding.Detail))];
        }
        catch (PlatformNotSupportedException error)
        {
            return [new(device, Health.Problem, error.Message)];
        }
    }

    private static async Task<Finding> CheckAsync(string name, string cure, Func<Task<(Health, string)>> check)
    {
        try
        {
            var (state, detail) = await check();
            return new(name, state, detail);
        }
        catch (Exception error) when (error is InputException or NotFoundException or DbException or IOException
            or UnauthorizedAccessException or HttpRequestException or System.Net.Sockets.SocketException)
        {
            return new(name, Health.Problem, $"{error.Message.TrimEnd('.')}. {cure}");
        }
    }

    private static async Task<(Health, string)> DatabaseAsync(ParseResult args, CancellationToken cancellation)
    {
        using var backend = await LocalBackend.OpenAsync(args.HomeOf(), args.DatabaseOf(), cancellation);
        await backend.SweepsAsync(1);
        return (
            Health.Ok,
            backend.Database.IsPostgres ? "PostgreSQL, up to date" : $"SQLite at {args.HomeOf().SqliteFile}, up to date");
    }

    private static async Task<(Health, string)> ClusterAsync(ParseResult args, CancellationToken cancellation)
    {
        using var server = BackendFactory.Remote(args, cancellation);
        if (server is null)
        {
            return (Health.Note, "No server is running on this home. 'spdbench run' needs none; 'spdbench serve' starts one.");
        }

        var workers = (await server.WorkersAsync()).Where(status => status.Alive).Select(status => status.Worker).ToList();
        var stalled = (await server.SweepsAsync(100)).FirstOrDefault(sweep => sweep.Stalled is not null);
        return workers.Count == 0 ? (
            Health.Problem,
            $"{server.Url} has no workers. Start one with 'spdbench worker --gateway HOST:PORT', or give the server --slots.")
            : stalled is not null ? (Health.Problem, $"Sweep {stalled.Id} is waiting. {stalled.Stalled}")
            : (
                Health.Ok,
                $"{server.Url} has {Output.Count(workers.Count, "worker")} with "
                + $"{Output.Count(workers.Sum(worker => worker.Slots), "slot")}");
    }

    private sealed record Finding(string Check, Health State, string Detail);
}
