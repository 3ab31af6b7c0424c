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

    public static Command Create() => new Command("files", "Show what uses the space, and move files to the store.")
    {
        Options.Json,
        Options.Server,
        Options.Database,
        new Command("move", "Move the files that are in the database to the store that 'serve --files' named.")
            .Asks(MoveAsync),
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

    private static async Task CollectAsync(ParseResult args, IBackend backend)
    {
        var garbage = await backend.CollectGarbageAsync(args.GetValue(DryRun));
        Output.Result(garbage, args.GetValue(Options.Json), () => Output.Line(
            $"{(garbage.DryRun ? "Would free" : "Freed")} {Describe(garbage.Files, "file")}, "
            + $"{Describe(garbage.Uploads, "broken upload")} and {Output.Count(garbage.Runs, "run")} of no sweep."));
    }
}
