using System.CommandLine;
using SpdBench.Cli.Hosting;
using SpdBench.Cli.Terminal;
using SpdBench.Contracts;
using SpdBench.Inputs;
using SpdBench.Sweeps.Plans;
using SpdBench.Worker;
using SpdBench.Worker.Hosting;

namespace SpdBench.Cli.Commands;

internal static class WorkerCommand
{
    private static readonly Option<string> Gateway = new("--gateway")
    {
        Description = "The servers to ask for work.",
        HelpName = "HOST:PORT[,…]",
        Required = true,
    };
    private static readonly Option<string> Name = new("--name")
    {
        Description = "What lists call this worker [default: the machine's name].",
        HelpName = "NAME",
    };
    private static readonly Option<string> IdleExit = new("--idle-exit")
    {
        Description = "Leave when there has been no work, or no server, for so long [default: stay].",
        HelpName = "TIME",
    };
    private static readonly Option<bool> ReportBusy = new("--report-busy")
    {
        Description = $"Exit with {ExitCode.WorkRemains}, not 0, when stopped while work remains. For batch scripts.",
    };
    private static readonly WorkerOptions Worker = new(leastSlots: 1);

    public static Command Create() => Worker
        .AddTo(new Command("worker", "Execute a cluster's runs on this machine.")
        {
            Gateway, Name, IdleExit, ReportBusy, Options.Certificates, Options.LogFormat,
        })
        .Does(RunAsync);

    private static async Task<int> RunAsync(ParseResult args, CancellationToken cancellation)
    {
        var gateways = GatewayList.Parse(args.GetRequiredValue(Gateway));
        var certificates = args.GetValue(Options.Certificates) is { } folder
            ? ClusterCertificates.Load(folder, ClusterCertificates.WorkerName)
            : null;
        var builder = Hosts.Plain().WithLogs(args.GetValue(Options.LogFormat), LogLevel.Information);
        builder.Services.AddClusterClient(gateways, certificates);

        var settings = Worker.Read(args, cluster: Identity.Of(gateways.ToString()));
        settings = settings with
        {
            Name = Names.Checked("--name", args.GetValue(Name) ?? settings.Name),
            IdleExit = WorkerOptions.TimeOf(args, IdleExit),
        };
        using var worker = new WorkerNode(settings, TimeProvider.System);
        builder.Services.AddWorker(worker);
        using var host = builder.Build();
        await host.ConnectAsync(settings.IdleExit, cancellation);
        Output.Line($"Connected to {gateways} with {Output.Count(settings.Slots, "slot")} on {settings.Device}.");
        var code = await host.StayAsync(cancellation);
        return worker.LeftIdle ? ExitCode.Done
            : worker.LeftWork && args.GetValue(ReportBusy) ? ExitCode.WorkRemains
            : code;
    }
}
