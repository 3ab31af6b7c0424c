using System.CommandLine;
using SpdBench.Cli.Hosting;

namespace SpdBench.Cli.Backends;

internal static class BackendFactory
{
    /// <summary>The server or database that was named, else the one running on this home, else the database itself.</summary>
    public static async Task<IBackend> OpenAsync(ParseResult args, CancellationToken cancellation) =>
        Remote(args, cancellation) ?? (IBackend)await LocalBackend.OpenAsync(args.HomeOf(), args.DatabaseOf(), cancellation);

    public static RemoteBackend? Remote(ParseResult args, CancellationToken cancellation) =>
        (args.GetValue(Options.Database) is null
            ? args.ServerOf() ?? HomeLock.FindServer(args.HomeOf())?.Url
            : args.GetValue(Options.Server)) is { } url
            ? new(url, Options.Variable("SPDBENCH_TOKEN"), args.HomeOf(), cancellation)
            : null;

    /// <summary>Gives a command an action that only asks a backend and prints.</summary>
    public static Command Asks(
        this Command command, Func<ParseResult, IBackend, Task> action) => command.Does(async (args, cancellation) =>
    {
        using var backend = await OpenAsync(args, cancellation);
        await action(args, backend);
        return ExitCode.Done;
    });
}
