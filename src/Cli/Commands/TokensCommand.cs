using System.CommandLine;
using SpdBench.Cli.Backends;
using SpdBench.Cli.Hosting;
using SpdBench.Cli.Terminal;
using SpdBench.Storage.Model;
using SpdBench.Sweeps;

namespace SpdBench.Cli.Commands;

internal static class TokensCommand
{
    private static readonly Argument<string> Name = new("name") { Description = "Whose it is, or what it is for." };
    private static readonly Argument<string> Id = new("id") { Description = "As 'spdbench tokens' lists it." };
    private static readonly Option<Role> Role = new("--role")
    {
        Description = "What it may do [default: read].",
        HelpName = "read|submit|admin",
    };

    public static Command Create() => new Command("tokens", "List, make and revoke the tokens that 'serve --auth' asks for.")
    {
        Options.Json,
        Options.Server,
        Options.Database,
        new Command("list", "List the tokens.").Manages(ListAsync),
        new Command("create", "Make a token and print its secret, this once.") { Name, Role }.Manages(CreateAsync),
        new Command("revoke", "Make a token useless at once.") { Id }.Manages(
            (args, backend) => backend.RevokeTokenAsync(args.GetRequiredValue(Id))),
    }.Manages(ListAsync);

    /// <summary>Goes to the database where it can, since the first token must be made without one.</summary>
    private static Command Manages(
        this Command command, Func<ParseResult, IBackend, Task> action) => command.Does(async (args, cancellation) =>
    {
        var direct = args.ServerOf() is null
            && (args.DatabaseOf() is not null || HomeLock.FindServer(args.HomeOf()) is not { Postgres: true });
        using var backend = direct
            ? await LocalBackend.OpenAsync(args.HomeOf(), args.DatabaseOf(), cancellation)
            : await BackendFactory.OpenAsync(args, cancellation);
        await action(args, backend);
        return ExitCode.Done;
    });

    private static async Task ListAsync(ParseResult args, IBackend backend) => Output.List(
        await backend.TokensAsync(),
        args.GetValue(Options.Json),
        "There are no tokens. Make one with 'spdbench tokens create NAME --role admin'.",
        ["id", "name", "role", "created", "revoked"],
        token => [token.Id, token.Name, Json.Word(token.Role), $"{token.CreatedAt:yyyy-MM-dd}", $"{token.RevokedAt:yyyy-MM-dd}"]);

    private static async Task CreateAsync(ParseResult args, IBackend backend)
    {
        var created = await backend.CreateTokenAsync(args.GetRequiredValue(Name), args.GetValue(Role));
        Output.Note(
            $"Token {created.Token.Id} has the role {Json.Word(created.Token.Role)}. Keep its secret: it is not shown again.");
        Output.Result(created, args.GetValue(Options.Json), () => Output.Line(created.Secret));
    }
}
