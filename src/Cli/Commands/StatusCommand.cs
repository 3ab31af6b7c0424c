using System.CommandLine;
using SpdBench.Cli.Backends;
using SpdBench.Cli.Terminal;
using SpdBench.Service;
using SpdBench.Storage.Housekeeping;
using SpdBench.Sweeps;

namespace SpdBench.Cli.Commands;

internal static class StatusCommand
{
    private const int MaxListed = 50;

    private static readonly Argument<string> Id = new("id")
    {
        Description = "A sweep's id [default: the latest sweeps, the workers and the space used].",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Command Create() => new Command(
        "status", "Show how far sweeps have come.") { Id, Options.Json, Options.Server, Options.Database }.Asks(RunAsync);

    public static void Print(SweepStatus status, bool json) => Output.Result(status, json, () => Print([status]));

    private static async Task RunAsync(ParseResult args, IBackend backend)
    {
        if (args.GetValue(Id) is { } id)
        {
            Print(await backend.StatusAsync(id), args.GetValue(Options.Json));
            return;
        }

        var sweeps = await backend.SweepsAsync(MaxListed);
        var workers = await backend.WorkersAsync();
        var space = await SpaceAsync(backend);
        if (args.GetValue(Options.Json))
        {
            Output.AsJson(new { sweeps, workers, space });
            return;
        }

        Print(sweeps);
        if (workers.Count > 0)
        {
            Output.Line();
            Output.Table(
                ["worker", "device", ">slots", ">runs", "heard"],
                workers.Select(status => new[]
                {
                    status.Worker.Name,
                    status.Worker.Device,
                    $"{status.Worker.Slots}",
                    $"{status.Runs.Count}",
                    status.Alive ? "alive" : $"silent since {status.LastHeartbeat.ToLocalTime():HH:mm:ss}",
                }));
        }

        if (space is not null)
        {
            Output.Line();
            FilesCommand.Print(space);
        }
    }

    /// <summary>Null from a server of an earlier release.</summary>
    private static async Task<Space?> SpaceAsync(IBackend backend)
    {
        try
        {
            return await backend.SpaceAsync();
        }
        catch (NotFoundException)
        {
            return null;
        }
    }

    private static void Print(IReadOnlyList<SweepStatus> sweeps) => Output.List(
        sweeps,
        json: false,
        "There are no sweeps yet. 'spdbench init' writes one to start from.",
        ["id", "name", "submitted", "state", "progress", "waiting"],
        sweep =>
        [
            sweep.Id,
            sweep.Name,
            $"{sweep.CreatedAt.ToLocalTime():yyyy-MM-dd HH:mm}",
            Json.Word(sweep.State),
            ProgressLine.Describe(sweep),
            sweep.Stalled,
        ]);
}
