using System.CommandLine;
using SpdBench.Cli.Hosting;
using SpdBench.Cli.Terminal;
using SpdBench.Planning;
using SpdBench.Storage;

namespace SpdBench.Cli;

/// <summary>The options that several commands share, and the environment variables that stand in for them.</summary>
internal static class Options
{
    public static Option<string> Home { get; } = new("--home")
    {
        Description = "Where state lives [default: SPDBENCH_HOME, else your data folder].",
        HelpName = "DIR",
        Recursive = true,
    };

    public static Option<string> Server { get; } = new("--server")
    {
        Description = "A server to use, with the token in SPDBENCH_TOKEN [default: SPDBENCH_SERVER, else the one on this home, else none].",
        HelpName = "URL",
        Recursive = true,
    };

    public static Option<string> Database { get; } = new("--database")
    {
        Description = "PostgreSQL, as Host=…;Database=… or postgresql://… [default: SPDBENCH_DATABASE, else SQLite in the home].",
        HelpName = "CONNECTION",
        Recursive = true,
    };

    public static Option<bool> Json { get; } = new("--json") { Description = "Print JSON.", Recursive = true };

    public static Option<bool> Reread { get; } =
        new("--reread") { Description = "Read the data files again, even if they seem unchanged." };

    public static Option<string> Certificates { get; } = new("--certificates")
    {
        Description = "The folder of certificates for mutual TLS on Orleans's ports.",
        HelpName = "DIR",
    };

    public static Option<LogFormat> LogFormat { get; } = new("--log-format")
    {
        Description = "Lines of text, or one JSON object to a line [default: text].",
        HelpName = "text|json",
    };

    public static Argument<string> SweepFile { get; } = new("sweep") { Description = "The sweep file, YAML or JSON." };

    public static Option<string> PathsFrom { get; } = new("--paths-from")
    {
        Description = "The folder that the sweep's paths start from [default: that of its file].",
        HelpName = "DIR",
    };

    public static SweepPackage SweepOf(this ParseResult args) =>
        SweepPackage.Read(args.GetRequiredValue(SweepFile), Output.Warn, args.GetValue(PathsFrom));

    public static Home HomeOf(this ParseResult args) => new(args.GetValue(Home) ?? Variable("SPDBENCH_HOME")
        ?? Path.Combine(Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "spdbench"));

    public static string? ServerOf(this ParseResult args) => args.GetValue(Server) ?? Variable("SPDBENCH_SERVER");

    public static string? DatabaseOf(this ParseResult args) => args.GetValue(Database) ?? Variable("SPDBENCH_DATABASE");

    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    public static Option<int?> Number(string name, string description, int min, int max)
    {
        var option = new Option<int?>(name) { Description = description, HelpName = "N" };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out var value) && (value < min || value > max))
            {
                result.AddError($"{name} must be from {min} to {max}, not {value}.");
            }
        });
        return option;
    }

    /// <summary>Gives a command its action, and so lets it be built in one expression.</summary>
    public static Command Does(this Command command, Func<ParseResult, CancellationToken, Task<int>> action)
    {
        command.SetAction(action);
        return command;
    }

    public static Command Does(this Command command, Action<ParseResult> action)
    {
        command.SetAction(action);
        return command;
    }
}
