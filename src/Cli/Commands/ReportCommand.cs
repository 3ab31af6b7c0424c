using System.CommandLine;
using SpdBench.Cli.Backends;
using SpdBench.Cli.Terminal;
using SpdBench.Exports;
using SpdBench.Inputs;

namespace SpdBench.Cli.Commands;

internal static class ReportCommand
{
    private static readonly Argument<string> Id = new("id")
    {
        Description = "The sweep's id [default: the latest sweep].",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Option<string> Format = new("--format")
    {
        Description = $"{string.Join(", ", Exporter.Formats)} [default: by the output's ending, else a table].",
        HelpName = "FORMAT",
    };
    private static readonly Option<string> Plot = new("--plot")
    {
        Description = "Which plot, for svg and png.",
        HelpName = "NAME",
    };
    private static readonly Option<string> Target = new("--output", "-o")
    {
        Description = "The file to write [default: standard output].",
        HelpName = "FILE",
    };

    public static Command Create() =>
        new Command(
            "report",
            "Print or export a sweep's results.") { Id, Format, Plot, Target, Options.Json, Options.Server, Options.Database }.Asks(RunAsync);

    private static async Task RunAsync(ParseResult args, IBackend backend)
    {
        var id = args.GetValue(Id) ?? (await backend.SweepsAsync(1) is [var latest]
            ? latest.Id
            : throw new InputException("there are no sweeps yet. Run one with 'spdbench run'."));
        var path = args.GetValue(Target);
        var format = args.GetValue(Format)
            ?? (path is null ? null : args.GetValue(Options.Json) ? "json" : Path.GetExtension(path).TrimStart('.'));
        if (format is null)
        {
            ReportPrinter.Print(await backend.ReportAsync(id), args.GetValue(Options.Json));
            return;
        }

        var bytes = await backend.ExportAsync(id, format, args.GetValue(Plot));
        await using var output = path is null ? Console.OpenStandardOutput() : File.Create(path);
        await output.WriteAsync(bytes);
    }
}
