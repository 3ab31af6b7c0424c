using System.CommandLine;
using SpdBench.Cli.Backends;
using SpdBench.Cli.Terminal;
using SpdBench.Storage.Housekeeping;

namespace SpdBench.Cli.Commands;

/// <summary><c>files</c> and <c>gc</c>.</summary>
internal static class FilesCommand
{
    private static readonly Option<bool> DryRun =
        new("--dry-run") { Description = "Say what would go, and delete nothing." };
    private static readonly Option<bool> Redo =
        new("--redo") { Description = "Drop the scores of runs whose predictions are lost, for 'retry' to compute again." };

    public static Command Create() => new Command("files", "Show what uses the space, and move files to the store.")
    {
        Options.Json,
        Options.Server,
        Options.Database,
        new Command("move", "Move the files that are in the database to the store that 'serve --files' named.")
            .Asks(MoveAsync),
        new Command("check", "Find the data sets and results whose file is lost.") { Redo }.Does(CheckAsync),
    }.Asks(async (args, backend) =>
    {
        var space = await backend.SpaceAsync();
        Output.Result(space, args.GetValue(Options.Json), () => Print(space));
    });

    public static Command CreateGc() =>
        new Command("gc", "Free whatever nothing refers to, and the checkpoints of cancelled and failed runs.")
        {
            DryRun, Options.Json, Options.Server, Options.Database,
        }.Asks(CollectAsync);

    public static void Print(Space space)
    {
        Output.Table(
            ["space", ">files", ">size"],
            space.Uses.Where(use => use.Bytes > 0)
                .Select(use => new[] { use.Use, $"{use.Count:N0}", Output.Size(use.Bytes) }));
        Output.Line($"Files are kept in {space.Store}.");
        if (space.Freeable.Count > 0)
        {
            Output.Line($"'spdbench gc' would free {Describe(space.Freeable, "file")}.");
        }

        if (space.Movable.Count > 0)
        {
            Output.Line($"'spdbench files move' would take {Describe(space.Movable, "file")} out of the database.");
        }
    }

    private static string Describe(Amount amount, string noun) =>
        $"{Output.Count((int)amount.Count, noun)} ({Output.Size(amount.Bytes)})";

    private static async Task MoveAsync(ParseResult args, IBackend backend)
    {
        var move = await backend.MoveFilesAsync();
        Output.Result(
            move,
            args.GetValue(Options.Json),
            () => Output.Line($"Moved {Describe(move.Files, "file")} to {move.Location}."));
    }

    private static async Task<int> CheckAsync(ParseResult args, CancellationToken cancellation)
    {
        using var backend = await BackendFactory.OpenAsync(args, cancellation);
        var check = await backend.CheckFilesAsync(args.GetValue(Redo));
        Output.Result(check, args.GetValue(Options.Json), () => Print(check));
        return check.Datasets.Count + check.Runs.Count > check.Reopened ? ExitCode.Failed : ExitCode.Done;
    }

    private static void Print(FileCheck check)
    {
        var isWhole = check.Datasets.Count + check.Runs.Count == 0;
        Output.Line($"Looked for {Output.Count(check.Files, "file")}{(isWhole ? ", and none is lost" : "")}.");
        foreach (var name in check.Datasets)
        {
            Output.Line($"The data set '{name}' is lost. Add it again, or run its sweep from its files.");
        }

        if (check.Runs.Count > check.Reopened)
        {
            Output.Line($"{Output.Count(check.Runs.Count - check.Reopened, "run")} lost their predictions. "
                + "Where their data are there, --redo lets them be computed again.");
        }

        if (check.Reopened > 0)
        {
            Output.Line($"{Output.Count(check.Reopened, "run")} now failed. 'retry' or 'run' computes them again.");
        }
    }

    private static async Task CollectAsync(ParseResult args, IBackend backend)
    {
        var garbage = await backend.CollectGarbageAsync(args.GetValue(DryRun));
        Output.Result(garbage, args.GetValue(Options.Json), () => Output.Line(
            $"{(garbage.DryRun ? "Would free" : "Freed")} {Describe(garbage.Files, "file")}, "
            + $"{Describe(garbage.Uploads, "broken upload")} and {Output.Count(garbage.Runs, "run")} of no sweep."));
    }
}
