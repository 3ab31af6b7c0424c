using System.CommandLine;
using SpdBench.Cli.Backends;
using SpdBench.Cli.Terminal;
using SpdBench.Planning;

namespace SpdBench.Cli.Commands;

internal static class SubmitCommand
{
    private static readonly Option<string> Key = new("--idempotency-key")
    {
        Description = "Submitting again with the same key gives the first sweep.",
        HelpName = "KEY",
    };

    public static Command Create() =>
        new Command("submit", "Queue a sweep, print its id, and do not wait.")
        {
            Options.SweepFile, Options.Json, Options.Server, Options.Database, Key, Options.Reread,
        }.Does(RunAsync);

    private static async Task<int> RunAsync(ParseResult args, CancellationToken cancellation)
    {
        var package = SweepPackage.Read(args.GetRequiredValue(Options.SweepFile), Output.Warn);
        using var backend = await BackendFactory.OpenAsync(args, cancellation);
        var request = await Submissions.PrepareAsync(package, args, backend, Task.CompletedTask, Output.Note, cancellation);
        var status = await backend.SubmitAsync(request, args.GetValue(Key));
        Output.Note($"{status.Name}: {ProgressLine.Describe(status)}. {(backend is RemoteBackend remote ? $"{remote.Url}sweeps/{status.Id} {status.Stalled}" : "They run when a server is up on this database.")}".TrimEnd());
        Output.Result(status, args.GetValue(Options.Json), () => Output.Line(status.Id));
        return ExitCode.Done;
    }
}
