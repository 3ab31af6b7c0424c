using System.CommandLine;
using SpdBench.Cli.Backends;
using SpdBench.Cli.Hosting;
using SpdBench.Cli.Terminal;
using SpdBench.Contracts;
using SpdBench.Inputs;
using SpdBench.Planning;
using SpdBench.Service;
using SpdBench.Storage;
using SpdBench.Storage.Files;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker;
using SpdBench.Worker.Hosting;

namespace SpdBench.Cli.Commands;

internal static class RunCommand
{
    private static readonly Option<bool> DryRun =
        new("--dry-run") { Description = "Show what the data are read as, check the sweep and count its runs; run nothing." };

    private static readonly Option<bool> Retry = new("--retry") { Description = "Also try again the runs that failed with a numerical or data error." };
    private static readonly Option<string> Gateway = new("--gateway")
    {
        Description = "With --server and --programs: join that server with a worker of this command's own, for this sweep.",
        HelpName = "HOST:PORT[,…]",
    };
    private static readonly WorkerOptions Worker = new(leastSlots: 1);

    public static Command Create() => WithFlags(
        new Command("run", "Run a sweep and print its table. Run again, it resumes.") { Options.SweepFile, Options.PathsFrom })
        .Does((args, cancellation) => RunAsync(args, args.SweepOf(), cancellation));

    /// <summary>Gives a command the flags that running a sweep takes.</summary>
    public static Command WithFlags(Command command)
    {
        Option[] flags = [Options.Json, Options.Server, DryRun, Retry, Options.Reread, Gateway, Options.Certificates];
        Array.ForEach(flags, command.Add);
        return Worker.AddTo(command);
    }

    public static async Task<int> RunAsync(ParseResult args, SweepPackage package, CancellationToken cancellation)
    {
        var settings = Worker.Read(args, package.NeedsCuda ? "cuda" : "cpu") with { WarmsUpPrograms = true };
        var home = args.HomeOf();
        using var remote = BackendFactory.Remote(args, cancellation);
        if (remote is not null)
        {
            Output.Note($"Using the server at {remote.Url}");
            return await RunOnServerAsync(args, package, remote, settings, cancellation);
        }

        if (args.GetValue(Gateway) is not null)
        {
            throw new InputException("--gateway needs --server, the address of that server's dashboard.");
        }

        if (Options.Variable("SPDBENCH_DATABASE") is not null)
        {
            throw new InputException(
                "SPDBENCH_DATABASE is set, and only a server runs sweeps on PostgreSQL. Start 'spdbench serve', name one with --server, or unset the variable.");
        }

        using var local = new LocalBackend(home, home.OpenDatabase(), cancellation);
        settings = await StoreKeys.HideAsync(settings, null, home, local.Database);
        var ready = Task.Run(() => OpenAsync(local, cancellation), cancellation);
        var view = local.Get<ClusterView>();
        view.LocalPrograms = settings.ReadPrograms();
        await using var cluster = args.GetValue(DryRun) ? null : new LocalCluster(home, local.Database, settings, view, ready);
        return await RunAsync(args, local, await PrepareAsync(args, package, local, ready, cancellation), cluster, cancellation);
    }

    /// <summary>A command's own programs run on a worker of its own, unless the server's workers have them too.</summary>
    private static async Task<int> RunOnServerAsync(
        ParseResult args, SweepPackage package, RemoteBackend remote, WorkerSettings settings, CancellationToken cancellation)
    {
        var request = await PrepareAsync(args, package, remote, Task.CompletedTask, cancellation);
        var programs = settings.ReadPrograms();
        var gateway = args.GetValue(Gateway);
        if (gateway is null && programs.Count > 0 && args.ServerOf() is null)
        {
            var workers = await remote.WorkersAsync();
            var areOffered = workers.Any(worker => worker.Alive && !programs.Except(worker.Worker.Programs).Any());
            gateway = areOffered ? null : HomeLock.FindServer(args.HomeOf())?.Gateway;
        }

        if (gateway is null)
        {
            return await RunAsync(args, remote, request, null, cancellation);
        }

        var certificates = args.GetValue(Options.Certificates) is { } folder
            ? ClusterCertificates.Load(folder, ClusterCertificates.WorkerName)
            : null;
        await using var own = args.GetValue(DryRun) ? null : new OwnWorker(settings, GatewayList.Parse(gateway), certificates);
        return await RunAsync(args, remote, request with { Programs = programs }, own, cancellation);
    }

    /// <summary>A server waits for a store that is away. Here somebody is waiting, and is told at once.</summary>
    private static async Task OpenAsync(LocalBackend local, CancellationToken cancellation)
    {
        await local.Database.MigrateAsync(cancellation);
        await local.Get<StoreChoice>().VerifyAsync(cancellation);
    }

    /// <summary>What was read is the result of a dry run, and otherwise a note.</summary>
    private static Task<SweepRequest> PrepareAsync(
        ParseResult args, SweepPackage package, IBackend backend, Task ready, CancellationToken cancellation)
    {
        Action<string> print = args.GetValue(DryRun) && !args.GetValue(Options.Json) ? Output.Line : Output.Note;
        return Submissions.PrepareAsync(package, args, backend, ready, print, cancellation);
    }

    private static async Task<int> RunAsync(
        ParseResult args, IBackend backend, SweepRequest request, RunWorker? cluster, CancellationToken cancellation)
    {
        if (args.GetValue(DryRun))
        {
            PreviewPrinter.Print(await backend.ValidateAsync(request), args.GetValue(Options.Json));
            return ExitCode.Done;
        }

        var status = await backend.SubmitAsync(request with { Resume = true }, null);
        status = args.GetValue(Retry) ? await backend.ApplyAsync(status.Id, SweepAction.Retry) : status;
        Output.Note($"{status.Name} (sweep {status.Id}): {Output.Count(status.Total + status.ToCome, "run")}, {status.Succeeded + status.Failed:N0} already finished");
        if (status.State == SweepState.Running && cluster is not null)
        {
            if (backend is LocalBackend local)
            {
                await RefuseUnmetNeedsAsync(local, status.Id, cluster.Worker, cancellation);
            }

            cluster.WorkOn(status.Id);
        }

        status = await FollowAsync(backend, status, cluster, cancellation);
        var report = await backend.ReportAsync(status.Id);
        ReportPrinter.Print(report, args.GetValue(Options.Json));

        // A trial that failed was passed over, and fails nothing.
        var isWhole = status.State == SweepState.Completed && report.Runs.All(run => run.State == RunState.Succeeded);
        return isWhole ? ExitCode.Done : ExitCode.Failed;
    }

    /// <summary>On a cluster a suitable worker may yet join; here none will.</summary>
    private static async Task RefuseUnmetNeedsAsync(
        LocalBackend backend, string id, WorkerInfo worker, CancellationToken cancellation)
    {
        var sweep = await backend.Get<SweepQueries>().FindAsync(id, cancellation);
        if (Json.Read<Needs>(sweep!.Needs).Unmet(worker) is { } lacking)
        {
            await backend.ApplyAsync(id, SweepAction.Cancel);
            throw new InputException(lacking.Contains(Needs.TorchCure, StringComparison.Ordinal)
                ? $"the sweep's runs need {lacking}."
                : $"the sweep's runs need {lacking}, which this command's worker does not offer. Give it --device or "
                    + "--slots, change the sweep's 'resources', or run it on a cluster with --server.");
        }
    }

    private static async Task<SweepStatus> FollowAsync(
        IBackend backend, SweepStatus status, RunWorker? cluster, CancellationToken cancellation)
    {
        using var progress = new ProgressLine();
        try
        {
            for (var polls = 0; status.State is SweepState.Running or SweepState.Paused; polls++)
            {
                progress.Show(status);
                var pause = Task.Delay(Math.Min(20 + (2 * polls), 400), cancellation);
                await await Task.WhenAny(pause, cluster?.Running ?? pause);
                try
                {
                    status = await backend.StatusAsync(status.Id);
                    progress.Notice(cluster is null ? status.Stalled
                        : cluster is LocalCluster { Waiting: true } ? "Another command is running sweeps on this home; this one takes over when it ends."
                        : null);
                }
                catch (HttpRequestException)
                {
                    progress.Notice("The server does not answer; waiting for it.");
                }
            }

            return status;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            progress.Notice(cluster is null
                ? $"The sweep goes on at the server; 'spdbench cancel {status.Id}' stops it."
                : "Stopping. Finished runs are kept, and the same command goes on from here.");
            throw;
        }
    }
}
