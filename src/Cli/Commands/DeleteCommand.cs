using System.CommandLine;
using SpdBench.Cli.Backends;
using SpdBench.Cli.Terminal;
using SpdBench.Inputs;
using SpdBench.Service;

namespace SpdBench.Cli.Commands;

/// <summary><c>delete</c>, <c>datasets delete</c> and <c>papers delete</c>.</summary>
internal static class DeleteCommand
{
    private static readonly Option<bool> Yes = new("--yes", "-y") { Description = "Do not ask." };
    private static readonly Option<bool> DryRun =
        new("--dry-run") { Description = "Say what would go, and delete nothing." };

    public static Command Create()
    {
        var command = Create(
            Deletable.Sweeps,
            "Delete a sweep, and its runs that no other sweep has.",
            new("id") { Description = "The sweep's id; 'spdbench status' lists them." });
        Array.ForEach<Option>([Options.Json, Options.Server, Options.Database], command.Add);
        return command;
    }

    public static Command Create(Deletable kind, string description, Argument<string> which) =>
        new Command("delete", description) { which, Yes, DryRun }.Does(async (args, cancellation) =>
        {
            using var backend = await BackendFactory.OpenAsync(args, cancellation);
            var id = args.GetRequiredValue(which);
            var dryRun = args.GetValue(DryRun);
            if (!dryRun && !args.GetValue(Yes)
                && !await ConfirmAsync((await backend.DeleteAsync(kind, id, dryRun: true)).Summary, cancellation))
            {
                Output.Note("Nothing was deleted.");
                return ExitCode.Failed;
            }

            var deletion = await backend.DeleteAsync(kind, id, dryRun);
            Output.Result(
                deletion,
                args.GetValue(Options.Json),
                () => Output.Line($"{(dryRun ? "Would delete" : "Deleted")} {deletion.Summary}."));
            return ExitCode.Done;
        });

    private static async Task<bool> ConfirmAsync(string summary, CancellationToken cancellation)
    {
        if (Console.IsInputRedirected)
        {
            throw new InputException(
                $"this would delete {summary}. There is no terminal to ask at, so confirm it with --yes.");
        }

        Output.Note($"This deletes {summary}. It cannot be undone. Go on? [y/N]");
        var answer = await Task.Run(Console.ReadLine, cancellation).WaitAsync(cancellation);
        return answer?.Trim().ToLowerInvariant() is "y" or "yes";
    }
}
